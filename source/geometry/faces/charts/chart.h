#pragma once

#include "geometry/closest_point.h"

#include <optional>

namespace ibim::internal {

/// The coordinates u and v of a chart, each from -1 to 1. On a curve only v counts.
using ChartPoint = std::array<double, 2>;

/// One flag for u and one for v.
using ChartAxes = std::array<bool, 2>;

/// A smooth map from a square onto a piece of a smooth surface, or from an interval onto a curve.
class Chart {
public:
  Chart() = default;
  Chart(const Chart &) = default;
  Chart &operator=(const Chart &) = delete;
  virtual ~Chart() = default;

  /// Maps `n <= batch_size` points, and gives the measure that a unit of the square has at each.
  /// @returns whether the surface passes over all of them.
  virtual bool map(const ChartPoint *at, std::size_t n, ClosestPoint *points,
                   double *jacobians) const = 0;

  struct Location {
    ChartPoint at;
    Vec3 normal;
  };

  /// Inverts the map, also beyond the square. It may give none if `point` is further than
  /// `tolerance` from the surface.
  virtual std::optional<Location> locate(const Vec3 &point, double tolerance) const = 0;

  Vec3 point_at(const ChartPoint &at) const {
    ClosestPoint point;
    double jacobian = 0;
    map(&at, 1, &point, &jacobian);
    return point.point;
  }

  bool is_curve = false;

  /// About the length in space of a unit of u, and of v.
  std::array<double, 2> half_sides{};

  /// The largest length that enters a point's coordinates, which sets their rounding.
  double magnitude = 0;

  /// A bound on how far the rounding of a formula moves the points, if they are its roots.
  double root_error = 0;
};

} // namespace ibim::internal
