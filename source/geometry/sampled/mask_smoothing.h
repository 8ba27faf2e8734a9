#pragma once

#include "geometry/sample_grid.h"

#include <string>

namespace ibim::internal {

/// The samples of zeros that smooth_mask() needs around the ones, along each axis.
Vec3 mask_margins(const GridFrame &frame);

/**
 * Turns a mask of zeros and ones into a smooth function that is negative inside, with as much
 * volume there as the mask has. The filter is 2G - G^2 for a Gaussian G, which unlike G does not
 * move a curved boundary to first order. Where it would lose a thin feature, a narrow one is used.
 *
 * @returns a sentence on what was done.
 */
std::string smooth_mask(Grid<float> &mask);

} // namespace ibim::internal
