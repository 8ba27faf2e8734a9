#pragma once

#include "geometry/faces/breakpoints.h"

namespace ibim::internal {

/// The part of a PlaneRegion between two values of u, and between two cuts that are graphs over u
/// there.
struct Slab {
  /// u and its derivative, for s from 0 to 1. Where a cut turns back at an end, u is quadratic in
  /// s, and the cut is smooth in that.
  std::array<double, 2> u_at(double s) const;
  double s_at(double u) const;

  double first_u = 0;
  double last_u = 0;
  bool turns_at_first = false;
  bool turns_at_last = false;

  /// The least and the greatest v, as functions of 2 s - 1.
  Series lower;
  Series upper;

  /// About the error of those two.
  double uncertainty = 0;
};

/// Slabs that make up the region, after Saye (2015). There are none if it reaches the square's
/// sides, or is too degenerate. On a curve there is no u, and each slab is an interval of v.
std::optional<std::vector<Slab>> find_slabs(const PlaneRegion &region, bool is_curve);

} // namespace ibim::internal
