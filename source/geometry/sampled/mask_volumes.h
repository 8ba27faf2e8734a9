#pragma once

#include "geometry/sampled/mask_pieces.h"
#include "geometry/sampled/sample_census.h"
#include "geometry/sampled/spline_field.h"

#include <string>

namespace ibim::internal {

/**
 * Adds a constant to a smoothed mask around each of its connected pieces, so that the volume inside
 * the spline there is that of the piece's voxels. Voxels that touch only by an edge or a corner are
 * kept joined.
 *
 * @param flipped The lone samples, as flip_lone_samples() gave them. A filled one is not counted.
 * @param counted The block in which volumes are compared.
 * @param level_set The samples of `spline`, which get the constants too.
 * @returns sentences on how well that went, and on the pieces that could not be kept.
 */
std::vector<std::string> keep_volumes(const Mask &mask, const std::vector<std::size_t> &flipped,
                                      const Block &counted, Grid<float> &level_set,
                                      SplineField<float> &spline);

} // namespace ibim::internal
