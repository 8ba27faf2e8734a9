#pragma once

#include "base/boolean.h"
#include "geometry/faces/series.h"

namespace ibim::internal {

/// A region of the square of u and v from -1 to 1. Variable k of its set is true where cut k is
/// negative.
struct PlaneRegion {
  std::vector<SurfaceSeries> cuts;
  Boolean set;
};

/// A value of u at which the lines along v change how they cross a region.
struct Breakpoint {
  double u;
  /// If it is where a cut turns back, and not where two cross: that cut.
  std::optional<unsigned int> turning_cut;
};

/// All of them in rising order, and perhaps more. There are none if the cuts are too degenerate
/// along some curve to tell.
std::optional<std::vector<Breakpoint>> find_breakpoints(const PlaneRegion &region);

} // namespace ibim::internal
