#pragma once

#include "summation/sum.h"

namespace ibim::internal {

/// A SmoothKernel within its range, as Chebyshev series in r^2. In 3D lengths are in a unit near
/// that range, so that their squares fit a float.
struct NearKernel {
  unsigned int dim;
  double range_square;
  std::vector<Radial> series;
};

struct SourceTile {
  static constexpr std::size_t size = 32;
  Box bounds;
  std::array<std::array<double, size>, 3> points;
  std::array<std::array<double, size>, 3> dipoles;
  std::array<double, size> charges;
};

struct TargetTile {
  static constexpr std::size_t size = 16;
  Box bounds;
  std::array<std::array<double, size>, 3> points;
};

/// The potential of all `sources` at each of `targets`.
std::array<double, TargetTile::size> sum_tiles(const NearKernel &kernel,
                                               const std::vector<SourceTile> &sources,
                                               const TargetTile &targets);

} // namespace ibim::internal
