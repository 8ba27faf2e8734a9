#pragma once

#include "geometry/cloud/close_sheets.h"
#include "geometry/cloud/local_fit.h"

namespace ibim::internal {

/// Fits that overlap, with each point of a cloud near the middle of one.
struct Cover {
  std::vector<LocalFit> fits;
  std::vector<double> measures; ///< Of the points that each was the first to cover.
  std::size_t n_strays = 0;     ///< Points far from all others, which were left out.

  /// Places with two close sheets, as CloseSheets has them.
  std::optional<SheetGap> separated;
  std::optional<SheetGap> merged;
  std::size_t n_at_rims = 0; ///< Points that were left out where separated sheets meet.
  Vec3 rim{};                ///< One of those.
};

/**
 * Fits take as many points as leaves the least deviation for their size. On clean points that is
 * the fewest; on noisy ones it is as many as can be taken before the shape's own bends show.
 * Where a ball holds two sheets, each gets fits of its own.
 *
 * @throws InvalidInput if the points are too few, or do not lie along a surface, or a curve in 2D.
 */
Cover cover_cloud(std::vector<Vec3> points, unsigned int dim);

} // namespace ibim::internal
