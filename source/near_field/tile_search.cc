#include "near_field/tile_search.h"

#include "base/machine.h"
#include "near_field/tuning.h"

namespace ibim::internal {

Hits &TileSearch::find(const std::size_t grid, const Vec3 &point, const double radius) {
  // Lengths are in cells here, so that single precision does for any unit.
  constexpr double spare_cells = 3;
  const double h = halo.boundary.grids[grid].spacing;
  Candidates &near = by_grid[grid];
  if (!(norm(point - near.center) + radius <= near.radius)) {
    const NodeTiles &tiles = halo.tiles(grid);
    near.center = point;
    near.radius = radius + spare_cells * h;
    tiles.find(point, near.radius, hits);
    near.tiles.resize(hits.size());
    for (unsigned int axis = 0; axis < 3; ++axis) {
      near.middles[axis].resize(hits.size());
      near.halves[axis].resize(hits.size());
      for (std::size_t k = 0; k < hits.size(); ++k) {
        const Box &box = tiles.summaries[near.tiles[k] = hits[k].tile].bounds;
        near.middles[axis][k] = (box.center()[axis] - point[axis]) * (1 / h);
        near.halves[axis][k] = box.extent()[axis] * (0.5 / h);
      }
    }
  }

  const std::size_t n = near.tiles.size();
  squares.assign(n, 0);
  for (unsigned int axis = 0; axis < 3; ++axis) {
    const auto x = static_cast<float>((point[axis] - near.center[axis]) / h);
    for (std::size_t k = 0; k < n; ++k) {
      const float gap = std::abs(near.middles[axis][k] - x) - near.halves[axis][k];
      squares[k] += (gap + std::abs(gap)) * gap / 2;
    }
  }
  hits.resize(n);
  std::size_t n_hits = 0;
  for (std::size_t k = 0; k < n; ++k) {
    hits[n_hits] = {near.tiles[k], h * h * squares[k]};
    n_hits += hits[n_hits].distance_square < radius * radius ? 1 : 0;
  }
  hits.resize(n_hits);
  return hits;
}

Hits &TileSearch::find_on(const std::size_t grid, const unsigned int component, const Vec3 &point,
                          const double radius) {
  find(grid, point, radius);
  const auto is_other = [&](const NodeTiles::Hit &hit) {
    return halo.tiles(grid).summaries[hit.tile].component != component;
  };
  hits.erase(std::remove_if(hits.begin(), hits.end(), is_other), hits.end());
  return hits;
}

Hits &TileSearch::find_among(const std::size_t grid, const std::vector<std::uint32_t> &tiles,
                             const Vec3 &point, const double radius) {
  hits.clear();
  for (const std::uint32_t tile : tiles)
    if (const double square =
            halo.tiles(grid).summaries[tile].bounds.distance_square({point, point});
        square < radius * radius)
      hits.push_back({tile, square});
  return hits;
}

void for_each_own_tile(const Halo &halo,
                       const std::function<void(TileSearch &, const std::vector<std::uint32_t> &,
                                                const Box &)> &work) {
  for (std::size_t grid = 0; grid < halo.boundary.grids.size(); ++grid) {
    const NodeTiles &tiles = halo.tiles(grid);
    using tuning::tiles::summed_per_task;
    parallel_for(tiles.tiles.size(), summed_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   TileSearch search(halo);
                   std::vector<std::uint32_t> own;
                   for (std::size_t number = begin; number < end; ++number) {
                     const auto &nodes = tiles.tiles[number].nodes;
                     own.clear();
                     for (std::size_t k = 0; k < Tile::size; ++k)
                       if (halo.own_number(nodes[k]) && (k == 0 || nodes[k] != nodes[k - 1]))
                         own.push_back(nodes[k]);
                     if (!own.empty())
                       work(search, own, tiles.summaries[number].bounds);
                   }
                 });
  }
}

} // namespace ibim::internal
