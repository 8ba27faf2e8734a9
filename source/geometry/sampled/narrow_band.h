#pragma once

#include "geometry/sample_grid.h"

namespace ibim::internal {

/**
 * Continues a level set function smoothly beyond a narrow band, so that a spline through it feels
 * no kink or jump. Beyond the band are the values that are not finite, and the least and the
 * greatest if they are a clamp that the zero set does not touch. Other grids stay as they are.
 *
 * @throws InvalidInput if values are missing at the zero set.
 */
template <typename Number>
void continue_band(Grid<Number> &grid, bool may_be_clamped);

} // namespace ibim::internal
