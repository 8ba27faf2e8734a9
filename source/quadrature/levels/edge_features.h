#pragma once

#include "quadrature/levels/features.h"

namespace ibim::internal {

// The features of a solve on a surface with edges. They are found without curvatures and without
// smooth steps along the surface, since a mesh has neither.

/// A spot at each pole that is near the surface, and at each target that is near an edge, a rim or
/// a seam.
std::vector<Spot> spots_near_points(const FeatureSearch &search, const Features &features);

/// A spot wherever two sheets come closest at a point. Its radius is the distance at which the gap
/// has doubled.
std::vector<Spot> narrowest_gaps(const Shape &shape, const Features &features);

} // namespace ibim::internal
