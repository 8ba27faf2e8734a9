#pragma once

#include "near_field/interactions.h"

namespace ibim::internal {

/**
 * Adds to LayerSums what they lack near a sheet: each interaction's NearCorrection, summed over the
 * sheet's nodes in reach. Nothing is stored for a pair of points.
 *
 * @param densities At the nodes of the halo.
 * @param offsets If not empty, a number for each target that is subtracted from the double layer's
 * density.
 * @param accuracy If it is coarser than the boundary's, the reach is shorter.
 */
void add_near_field(const Halo &halo, const NearInteractions &interactions,
                    const std::vector<Vec3> &targets, const Densities &densities,
                    const std::vector<double> &offsets, double accuracy,
                    PointPotentials &potentials);

/// The mean of `values`, which are at the nodes of the halo, around each target on the sheet of
/// its one interaction. The weight is the jump's, so a smooth function keeps its value.
std::vector<double> sheet_means(const Halo &halo, const NearInteractions &interactions,
                                const std::vector<Vec3> &targets,
                                const std::vector<double> &values);

} // namespace ibim::internal
