#pragma once

#include "near_field/halo.h"
#include "near_field/sheets.h"

namespace ibim::internal {

/// Finds the tiles near one point after another, for one thread. While the points stay close
/// together, it only sifts what the tree gave for the first of them.
class TileSearch {
public:
  explicit TileSearch(const Halo &halo) : halo(halo), by_grid(halo.boundary.grids.size()) {}

  /// The tiles of a grid within `radius` of `point`, until the next call.
  Hits &find(std::size_t grid, const Vec3 &point, double radius);

  const Halo &halo;

private:
  struct Candidates {
    Vec3 center{};
    double radius = 0;
    std::vector<std::uint32_t> tiles;
    /// Their boxes' centres, from `center`, and half sides.
    std::array<std::vector<float>, 3> middles;
    std::array<std::vector<float>, 3> halves;
  };

  std::vector<Candidates> by_grid;
  std::vector<float> squares;
  Hits hits;
};

} // namespace ibim::internal
