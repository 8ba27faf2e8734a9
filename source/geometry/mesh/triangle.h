#pragma once

#include "base/vec3.h"

#include <algorithm>
#include <cstdint>

namespace ibim::internal {

/// The numbers of a triangle's vertices.
using Triangle = std::array<std::uint32_t, 3>;

/// A triangle in space. Its front is the side from which its corners run anticlockwise.
struct Facet : std::array<Vec3, 3> {
  /// The side from corner `k` to the next.
  Vec3 side(const unsigned int k) const { return (*this)[(k + 1) % 3] - (*this)[k]; }

  Vec3 longest_side() const {
    return std::max({side(0), side(1), side(2)},
                    [](const Vec3 &a, const Vec3 &b) { return norm_square(a) < norm_square(b); });
  }

  Vec3 centroid() const { return (*this)[0] + (1. / 3) * (side(0) - side(2)); }

  /// Its normal times its area.
  Vec3 area() const { return 0.5 * cross(side(2), side(0)); }

  /// Not finite if it has no area.
  Vec3 normal() const {
    const Vec3 vector = area();
    return (1 / norm(vector)) * vector;
  }

  /// Its height over its longest side.
  double width() const { return 2 * norm(area()) / (norm(longest_side()) + near_zero); }

  Box bounds() const {
    Box box;
    for (const Vec3 &corner : *this)
      box.include(corner);
    return box;
  }

  /// It must have an area.
  Vec3 closest_point(const Vec3 &target) const;
};

} // namespace ibim::internal
