#pragma once

#include <ibim/geometry/samples.h>

#include <limits>

namespace ibim {

/// How a sampled distance is computed, or was.
enum class DistanceOrder {
  low, ///< Of first order, by fast marching. Its gradient is taken at second order.
  high ///< Of sixth order, from closest points on a spline. Its gradient is taken at fourth.
};

/// The signed distance to the zero set of some samples, on their grid and with their signs. It is
/// cut off at `max_distance`, which saves the work beyond.
template <int spacedim>
Samples<spacedim> redistance(Samples<spacedim> level_set, DistanceOrder order = DistanceOrder::high,
                             double max_distance = std::numeric_limits<double>::infinity());

} // namespace ibim
