#pragma once

#include "geometry/panels.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ibim::internal {

using Triangle = std::array<std::uint32_t, 3>;

/// The triangles of a mesh, each wound anticlockwise as seen from outside.
struct Facets {
  /**
   * From triangles that may be wound either way, repeated or flat, and need not share vertices.
   * @throws InvalidInput if a vertex is not finite or not there, or no triangle has an area.
   */
  Facets(std::vector<Vec3> vertices, std::vector<Triangle> triangles);

  std::array<Vec3, 3> corners(const std::size_t i) const {
    return {vertices[triangles[i][0]], vertices[triangles[i][1]], vertices[triangles[i][2]]};
  }

  Vec3 centroid(const std::size_t i) const {
    const auto [a, b, c] = corners(i);
    return a + (1. / 3) * ((b - a) + (c - a));
  }

  /// Its normal times its area.
  Vec3 area(const std::size_t i) const {
    const auto [a, b, c] = corners(i);
    return 0.5 * cross(b - a, c - a);
  }

  Box bounds(const std::size_t i) const {
    Box box;
    for (const Vec3 &corner : corners(i))
      box.include(corner);
    return box;
  }

  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  std::vector<unsigned int> components;
  unsigned int n_components = 0;

  /// The edges at which a component stops, or cannot be given one side.
  std::size_t n_open_edges = 0;
  /// Near here two closed components pass through each other.
  std::optional<Vec3> crossing;
  std::vector<bool> is_open; ///< By component.

  /// On the edge with the largest angle, or on a rim if there is one.
  Corner sharpest_edge{};
};

Vec3 closest_on_triangle(const std::array<Vec3, 3> &corners, const Vec3 &normal,
                         const Vec3 &target);

} // namespace ibim::internal
