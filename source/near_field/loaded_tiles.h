#pragma once

#include "kernels/regularized_kernel.h"
#include "near_field/boundary.h"

namespace ibim::internal {

/// A Tile with its densities, in single precision, and in units that suit its range.
struct alignas(64) FloatTile {
  using Numbers = std::array<float, Tile::size>;

  std::array<Numbers, 3> points; ///< In deltas, from the origin.
  std::array<Numbers, 3> normals;
  Numbers weights;
  Numbers single_layer;
  Numbers double_layer;
  Vec3 origin;
};

/// The tiles of one grid with densities on them, as a CorrectionSum reads them.
struct LoadedTiles {
  /// @param exact_reach From this distance on, single precision will do. It may be infinite.
  LoadedTiles(const NodeTiles &nodes, const RegularizedKernel &kernel, const Densities &densities,
              double exact_reach);

  const std::vector<Tile> &tiles;
  double delta;
  double weight_unit; ///< A power of delta.
  /// Either may be empty. The first is times delta, so that both have one unit.
  std::vector<Tile::Numbers> single_layer;
  std::vector<Tile::Numbers> double_layer;

  double exact_reach;
  double density_unit = 0; ///< Of the floats.
  std::vector<FloatTile> floats;
};

} // namespace ibim::internal
