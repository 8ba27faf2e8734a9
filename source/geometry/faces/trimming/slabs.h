#pragma once

#include "geometry/faces/trimming/breakpoints.h"

namespace ibim::internal {

/// An interval of u, as a function of s from 0 to 1. A cut that turns back at or near an end is
/// like the square root of u there. So u is made quadratic about that place, and the cut is smooth
/// in s.
class GradedInterval {
public:
  GradedInterval(double first = 0, double last = 0, std::optional<double> turn_before = {},
                 std::optional<double> turn_after = {});

  /// u and its derivative.
  std::array<double, 2> u_at(double s) const;
  double s_at(double u) const;

  double first;
  double last;

private:
  /// Of which u is a square, or a sine squared, and s a linear function.
  double parameter_at(double u) const;

  std::optional<double> turn_before;
  std::optional<double> turn_after;
  double first_parameter;
  double last_parameter;
};

/// The part of a PlaneRegion between two values of u, and between two cuts that are graphs over u
/// there.
struct Slab {
  /// The least and the greatest v.
  std::array<double, 2> bounds_at(const double s) const {
    return {lower(2 * s - 1)[0], upper(2 * s - 1)[0]};
  }

  GradedInterval span;
  Series lower;
  Series upper;
  double uncertainty = 0; ///< About the error of those two.
};

/// Slabs that make up the region, after Saye (2015). There are none if it is too degenerate.
std::optional<std::vector<Slab>> find_slabs(const PlaneRegion &region,
                                            const std::vector<Breakpoint> &breakpoints);

/// The same on a curve, where there is no u and each slab is an interval of v.
std::vector<Slab> find_intervals(const PlaneRegion &region);

} // namespace ibim::internal
