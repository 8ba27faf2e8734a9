#pragma once

#include "geometry/panels.h"

namespace ibim::internal {

/// Gives the points of a curve at `n <= batch_size` values of its parameter, and its speed there.
using ArcMap = std::function<void(const double *parameters, std::size_t n, ClosestPoint *points,
                                  double *speeds)>;

/// Panels on an open curve, from one value of its parameter to another. Null if they would be too
/// many.
std::shared_ptr<const Panels> arc_panels(ArcMap map, double first, double last);

} // namespace ibim::internal
