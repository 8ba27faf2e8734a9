#pragma once

#include "geometry/faces/trimming/breakpoints.h"

namespace ibim::internal {

/// Where a line along v crosses a cut, or ends on a side of the square.
struct Crossing {
  bool is_like(const Crossing &other) const {
    return cut == other.cut && is_rising == other.is_rising;
  }

  double v;
  std::optional<unsigned int> cut;
  bool is_rising;
  double error = 0; ///< Of v, by the cut's noise.
};

/// A part of a line along v that is in a region.
struct Segment {
  bool is_like(const Segment &other) const {
    return lower.is_like(other.lower) && upper.is_like(other.upper);
  }

  double u;
  Crossing lower;
  Crossing upper;
};

/// The segments of a line between two values of u, in rising order. It is not the middle one, which
/// may be a line of symmetry.
std::vector<Segment> segments_between(const PlaneRegion &region, double first_u, double last_u);

} // namespace ibim::internal
