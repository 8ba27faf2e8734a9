#pragma once

#include "potentials/node_tiles.h"
#include "potentials/regularized_kernel.h"

namespace ibim::internal {

/// The sum of a DepthCorrection over some tiles, for one target. It is taken as if the weights were
/// in units of delta, and the gradient is per delta.
struct BellSum {
  const NodeTiles &tiles;
  const std::vector<NodeTiles::Hit> &hits;
  /// The densities, as NodeTiles::gather() gives them. Either may be empty.
  const std::vector<Tile::Numbers> &single_layer;
  const std::vector<Tile::Numbers> &double_layer;
  double single_factor; ///< Multiplies the one density,
  double double_offset; ///< and this is subtracted from the other.

  Vec3 target;
  double delta;
  /// The correction and its derivative by lambda. The kernel's part may have no terms.
  std::array<DepthCorrection, 2> correction;

  struct Result {
    double value;
    Vec3 gradient;    ///< With lambda held fixed.
    double by_lambda; ///< The derivative.
  };
  Result evaluate(bool with_derivatives) const;
};

} // namespace ibim::internal
