#pragma once

#include "base/span.h"
#include "geometry/domain.h"
#include "geometry/mesh/triangle.h"

namespace ibim::internal {

/// The corners of a flat, convex polygon in space, in order. Two make a segment.
using ConvexPolygon = std::vector<Vec3>;

/// The part of a polygon that is at most `margin` beyond a wall.
ConvexPolygon clipped(const ConvexPolygon &polygon, const Wall &wall, double margin = 0);

/// The least and the greatest excess of some points over a wall.
template <typename Points>
std::pair<double, double> excess_range(const Points &points, const Wall &wall) {
  std::pair range(infinity, -infinity);
  for (const Vec3 &point : points)
    range = {std::min(range.first, wall.excess(point)), std::max(range.second, wall.excess(point))};
  return range;
}

/// The wall through a point, with a normal along `direction`.
inline Wall wall_through(const Vec3 &point, const Vec3 &direction) {
  const Vec3 normal = (1 / norm(direction)) * direction;
  return {normal, dot(normal, point)};
}

/**
 * The space straight above and below a facet. Heights over the facet's plane are as accurate as
 * its corners only in here: further out, the plane of a sliver may be anywhere.
 */
class Prism {
public:
  /// The facet must have an area.
  explicit Prism(const Facet &base);

  /// The part of a polygon that is in it, if it is widened by `margin`. That may be negative.
  ConvexPolygon part_of(const Span<Vec3> &polygon, double margin) const;

  Wall plane;

private:
  /// On the three sides, and across both ends: widened sides alone would meet far beyond a tip.
  std::array<Wall, 5> walls;
};

/// How two facets meet, to within a tolerance. Each kind is closer than those before it.
enum class Meeting : std::uint8_t {
  apart,
  touching,   ///< At a point or along a line.
  flush,      ///< The same, and no part of one rises over the other.
  coincident, ///< Over some area.
  crossing,
};

/// The order of the facets does not matter.
Meeting meeting_of(const Facet &a, const Facet &b, double tolerance);

} // namespace ibim::internal
