#pragma once

#include "near_field/loaded_tiles.h"

namespace ibim::internal {

/// The sum of a NearCorrection over some tiles, for one target.
struct CorrectionSum {
  const LoadedTiles &nodes;
  std::vector<NodeTiles::Hit> &hits; ///< Their order is changed.
  Vec3 target;
  double double_offset = 0; ///< Is subtracted from the double layer's density.
  /// The correction and its derivative by the distance. The kernel's part may have no terms.
  std::array<NearCorrection, 2> correction = {};

  struct Result {
    double value;
    Vec3 gradient;      ///< Per delta, with the distance held fixed.
    double by_distance; ///< The derivative, per delta.
  };
  Result evaluate(bool with_derivatives) const;

  /// Adds each node's term of the value to its entry in one array for each layer.
  void add_terms(double *single_layer, double *double_layer) const;
};

} // namespace ibim::internal
