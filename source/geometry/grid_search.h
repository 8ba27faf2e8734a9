#pragma once

#include "geometry/closest_point.h"
#include "geometry/field.h"
#include "geometry/sample_grid.h"

namespace ibim::internal {

/// A point on each edge of the grid along which the values change sign, unless it ends on a
/// sample that is `skipped`.
template <typename Number>
std::vector<Vec3> crossings_of(const Grid<Number> &grid, const std::vector<bool> &skipped = {});

/// A seed on the zero set of `field` for each of `starts` that is within about `size` of it.
std::vector<Seed> seeds_near(const Field &field, const std::vector<Vec3> &starts, double size,
                             const Domain &domain);

} // namespace ibim::internal
