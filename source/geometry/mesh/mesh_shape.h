#pragma once

#include "geometry/mesh/triangle.h"
#include "geometry/shape.h"

namespace ibim::internal {

/// What stands behind a TriangleMesh.
std::shared_ptr<const Shape> mesh_shape(std::vector<Vec3> vertices,
                                        std::vector<Triangle> triangles);

} // namespace ibim::internal
