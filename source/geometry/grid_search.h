#pragma once

#include "geometry/field.h"
#include "geometry/sample_grid.h"
#include "geometry/shape.h"

namespace ibim::internal {

/// A seed for each edge of the grid along which `samples`, which are values of `field`, change
/// sign. Empty if there is none.
Findings search_grid(const Field &field, const SampleGrid &samples);

} // namespace ibim::internal
