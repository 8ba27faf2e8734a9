#pragma once

#include "geometry/sample_grid.h"

#include <cstdint>

namespace ibim::internal {

/// One for the samples inside, and zero for the others.
using Mask = Grid<std::uint8_t>;

/// Gives each sample that differs from all that touch it their value. Returns those samples.
std::vector<std::size_t> flip_lone_samples(Mask &mask);

/// Two samples of a mask that touch only by an edge or a corner.
struct DiagonalLink {
  std::array<std::size_t, 2> ends;
  std::vector<std::size_t> around; ///< All samples at that edge or corner, the ends included.
};

/// Those with no third sample of the mask at their edge or corner.
std::vector<DiagonalLink> diagonal_links(const Mask &mask);

/// The connected pieces of a mask, in which samples are joined by faces, edges and corners.
struct MaskPieces {
  explicit MaskPieces(const Mask &mask);

  static constexpr std::uint32_t none = -1;

  /// For each sample, the number of the piece that it is in, or else of the nearest one that is
  /// within the reach of a quintic B-spline, or else `none`.
  std::vector<std::uint32_t> zones;

  /// A sample of each piece.
  std::vector<std::size_t> first_samples;
};

} // namespace ibim::internal
