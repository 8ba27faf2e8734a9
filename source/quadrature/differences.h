#pragma once

#include <ibim/quadrature/resolution.h>

#include "geometry/shape.h"

namespace ibim::internal {

/// The Jacobians of the closest point map at `n <= batch_size` grid nodes, whose closest points are
/// `projections`, from differences on the grid. NaN where a neighbour has no closest point.
void difference_jacobians(const Shape &shape, Jacobian scheme, double spacing,
                          const Vec3 *positions, const ClosestPoint *projections, std::size_t n,
                          double *jacobians);

} // namespace ibim::internal
