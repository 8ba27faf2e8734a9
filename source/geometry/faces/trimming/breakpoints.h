#pragma once

#include "base/formulas/boolean.h"
#include "geometry/faces/surface_series.h"

namespace ibim::internal {

/// A region of the square of u and v from -1 to 1. Variable k of its set is true where cut k is
/// negative.
struct PlaneRegion {
  std::vector<SurfaceSeries> cuts;
  Boolean set;
};

/// Where two cuts meet, or one turns back in u. The lines along v change there how they cross a
/// region.
struct Breakpoint {
  double u;
  double v;
  /// False where curves touch or a cut crosses itself. Such a place is known only to the root of
  /// the rounding.
  bool is_exact;
};

/// All of them, and perhaps more; also where cuts leave the square at v = -1 or 1. There are none
/// if the cuts are too degenerate along some curve to tell.
std::optional<std::vector<Breakpoint>> find_breakpoints(const PlaneRegion &region);

/// The distinct values of u at them, in rising order from -1 to 1.
std::vector<double> distinct_breaks(std::vector<Breakpoint> breakpoints);

/// The u at which a cut turns back, by Newton's method from a point near there.
std::optional<double> turning_point(const SurfaceSeries &cut, double u, double v);

} // namespace ibim::internal
