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

  /// Those of them that are on one component.
  Hits &find_on(std::size_t grid, unsigned int component, const Vec3 &point, double radius);

  /// Those of them that are among these.
  Hits &find_among(std::size_t grid, const std::vector<std::uint32_t> &tiles, const Vec3 &point,
                   double radius);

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

/// Calls `work(search, nodes, bounds)` for each tile that holds some of this rank's nodes, from
/// several threads at once. The nodes are those, by their numbers in the halo.
void for_each_own_tile(
    const Halo &halo,
    const std::function<void(TileSearch &, const std::vector<std::uint32_t> &, const Box &)> &work);

} // namespace ibim::internal
