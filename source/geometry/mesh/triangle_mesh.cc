#include <ibim/geometry/triangle_mesh.h>

#include "base/conversions.h"
#include "geometry/mesh/mesh_shape.h"

namespace ibim {

TriangleMesh::TriangleMesh(const std::vector<dealii::Point<3>> &vertices,
                           const std::vector<std::array<unsigned int, 3>> &triangles)
    : Geometry<2, 3>(internal::mesh_shape(internal::to_vec3s(vertices), triangles)) {}

} // namespace ibim
