#pragma once

#include "geometry/sampled/mask_pieces.h"

#include <string>

namespace ibim::internal {

/// The samples that smooth_mask() needs around the inside of a mask, along each axis.
Vec3 mask_margins(const GridFrame &frame);

struct SmoothedMask {
  Grid<float> level_set;   ///< Negative inside.
  std::string description; ///< A sentence on what was done.
};

/**
 * A smooth function whose zero set follows the faces of a mask's voxels. The filter is 2G - G^2 for
 * a Gaussian G, which unlike G does not move a curved boundary to first order. Where it would lose
 * a thin feature, a narrow one is used. Volumes are kept only roughly: see keep_volumes().
 */
SmoothedMask smooth_mask(const Mask &mask);

} // namespace ibim::internal
