#pragma once

#include "quadrature/levels/features.h"

namespace ibim::internal {

/// Projects each target from its start, on several threads. Where that is no smooth step along the
/// shape, the result is not found().
std::vector<ClosestPoint> step_along(const Shape &shape, const std::vector<Vec3> &targets,
                                     const std::vector<Seed> &starts);

/// The points at `distance` round a point of a shape, in its tangent plane: two, or six.
std::vector<Vec3> ring_round(const Shape &shape, const ClosestPoint &center, double distance);

/**
 * Covers a shape with samples, each of which has its radius of curvature as its size, or
 * less beside a sharper bend. It steps from sample to sample by half that, and so runs into every
 * tip and neck. Each sample that is sharper than the shape is large becomes a spot.
 *
 * @returns false if it gives up, as it does along an edge.
 */
bool march_over(const Shape &shape, Features &features);

} // namespace ibim::internal
