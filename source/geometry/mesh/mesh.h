#pragma once

#include "geometry/mesh/triangle.h"

#include <vector>

namespace ibim::internal {

/// Triangles with their vertices.
struct Mesh {
  std::size_t size() const { return triangles.size(); }

  Facet facet(const std::size_t i) const {
    return {{{vertices[triangles[i][0]], vertices[triangles[i][1]], vertices[triangles[i][2]]}}};
  }

  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;

  /// Points that are this close may differ only by the rounding of their coordinates.
  double tolerance = 0;

  std::vector<unsigned int> components; ///< By triangle. Empty until they are known.
  std::vector<bool> is_open;            ///< By component.
};

/// @throws ResourceLimit if a mesh of so many triangles is beyond the limit on a user's data.
void require_memory_for_mesh(std::size_t n_triangles);

/// Exchanges a triangle's front and back.
inline Triangle reversed(const Triangle &triangle) {
  return {triangle[0], triangle[2], triangle[1]};
}

} // namespace ibim::internal
