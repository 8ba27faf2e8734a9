#pragma once

#include "base/vec3.h"

#include <vector>

namespace ibim::internal {

/// The half-space `dot(normal, x) <= offset`, with a unit normal.
struct Wall {
  Vec3 normal;
  double offset;

  /// The distance beyond the wall; negative on its near side.
  double excess(const Vec3 &point) const { return dot(normal, point) - offset; }
};

/// Where a shape is looked for: a box, or the possibly oblique extent of some samples.
class Domain {
public:
  /**
   * The parallelepiped with one corner at `origin` and its first `dim` edges as given.
   * @throws InvalidInput if it is not finite, or has no volume.
   */
  Domain(unsigned int dim, const Vec3 &origin, std::array<Vec3, 3> edges);

  /// @throws InvalidInput unless each lower bound is below its upper bound.
  Domain(unsigned int dim, const Box &box);

  /// The distance beyond the farthest wall; negative inside.
  double excess(const Vec3 &point) const {
    double largest = -infinity;
    for (const Wall &wall : walls)
      largest = std::max(largest, wall.excess(point));
    return largest;
  }

  /// Whether `point` is inside, or on a wall to within rounding.
  bool contains(const Vec3 &point) const { return excess(point) <= slack; }

  unsigned int dim;
  Box bounds;
  Vec3 anchor; ///< A node of every grid whose spacing is given.
  std::vector<Wall> walls;
  double slack = 0; ///< How far beyond a wall a shape that only touches it may seem to be.
};

/// The box around some points. @throws InvalidInput if one is not finite, or they are too many.
Box checked_bounds(const std::vector<Vec3> &points, unsigned int dim);

} // namespace ibim::internal
