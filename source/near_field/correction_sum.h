#pragma once

#include "near_field/loaded_tiles.h"

namespace ibim::internal {

/// The sum of a NearCorrection over some tiles, for one target.
struct CorrectionSum {
  const LoadedTiles &nodes;
  std::vector<NodeTiles::Hit> &hits; ///< Their order is changed.
  Vec3 target;
  double double_offset; ///< Is subtracted from the double layer's density.
  /// The correction and its derivative by lambda. The kernel's part may have no terms.
  std::array<NearCorrection, 2> correction;

  struct Result {
    double value;
    Vec3 gradient;    ///< Per delta, with lambda held fixed.
    double by_lambda; ///< The derivative.
  };
  Result evaluate(bool with_derivatives) const;
};

} // namespace ibim::internal
