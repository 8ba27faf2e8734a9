#pragma once

#include "near_field/halo.h"
#include "near_field/sheets.h"

namespace ibim::internal {

/// The numbers of some tiles of one grid.
using TileList = std::shared_ptr<const std::vector<std::uint32_t>>;

/// Finds the tiles near one point after another, for one thread. While the points stay close
/// together, it only sifts what the tree gave for the first of them.
class TileSearch {
public:
  explicit TileSearch(const Halo &halo) : halo(halo), by_grid(halo.boundary.grids.size()) {}

  /// The tiles of a grid within `radius` of `point`, until the next call.
  /// @param among If given, only these are taken.
  Hits &find(std::size_t grid, const Vec3 &point, double radius, const TileList &among = nullptr);

  /// Those of them that are on one component.
  Hits &find_on(std::size_t grid, unsigned int component, const Vec3 &point, double radius);

  const Halo &halo;

private:
  struct Candidates {
    TileList among;
    Vec3 center{};
    double radius = 0;
    std::vector<std::uint32_t> tiles;
    /// Their boxes' centres, from `center`, and half sides.
    std::array<std::vector<float>, 3> middles;
    std::array<std::vector<float>, 3> halves;
  };

  void gather(std::size_t grid, const Vec3 &point, double radius, const TileList &among);

  std::vector<Candidates> by_grid;
  std::vector<float> squares;
  Hits hits;
};

/// Calls `work(search, nodes)` on this rank's nodes of `targets`, a Tile at a time, from several
/// threads at once.
void for_each_tile(const Boundary &targets, const Halo &sources,
                   const std::function<void(TileSearch &, std::vector<std::uint32_t> &)> &work);

} // namespace ibim::internal
