#pragma once

#include "geometry/sample_grid.h"

namespace ibim::internal {

/// The Gaussian is cut off at this many deviations, beyond which lies 6e-5 of its mass.
constexpr double gaussian_blur_reach = 4;

/// Convolves values on a grid with a Gaussian, whose deviations along the axes are in samples.
/// Beyond the grid the values are taken to stay as they are on its border.
void gaussian_blur(const GridFrame &frame, const Vec3 &deviations, std::vector<float> &values);

} // namespace ibim::internal
