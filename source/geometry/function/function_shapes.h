#pragma once

#include "geometry/shape.h"

// The shapes that a caller's code gives. It is called from several threads.

namespace ibim::internal {

/// A function at `n` points. Their first coordinates follow each other, then their second, and so
/// on.
using BatchFunction = std::function<void(const double *coordinates, std::size_t n, double *values)>;

/// A map at `n` points.
using BatchMap = std::function<void(const Vec3 *points, std::size_t n, Vec3 *images)>;

/// @throws InvalidInput if the function does not pass through zero in the domain.
std::shared_ptr<const Shape> zero_set_of_function(const BatchFunction &function,
                                                  const Domain &domain);

/// The curve or the surface of which this is the closest point map.
std::shared_ptr<const Shape> shape_of_map(unsigned int dim, const BatchMap &map,
                                          const Domain &domain);

} // namespace ibim::internal
