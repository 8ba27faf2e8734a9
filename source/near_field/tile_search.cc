#include "near_field/tile_search.h"

#include "base/machine.h"
#include "near_field/tuning.h"

namespace ibim::internal {

void TileSearch::gather(const std::size_t grid, const Vec3 &point, const double radius,
                        const TileList &among) {
  // Lengths are in cells here, so that single precision does for any unit.
  constexpr double spare_cells = 3;
  const double h = halo.boundary.grids[grid].spacing;
  const NodeTiles &tiles = halo.tiles(grid);
  Candidates &near = by_grid[grid];
  near.among = among;
  near.center = point;
  near.radius = among ? infinity : radius + spare_cells * h;
  if (among)
    near.tiles = *among;
  else {
    tiles.find(point, near.radius, hits);
    near.tiles.resize(hits.size());
    std::transform(hits.begin(), hits.end(), near.tiles.begin(),
                   std::mem_fn(&NodeTiles::Hit::tile));
  }
  for (unsigned int axis = 0; axis < 3; ++axis) {
    near.middles[axis].resize(near.tiles.size());
    near.halves[axis].resize(near.tiles.size());
    for (std::size_t k = 0; k < near.tiles.size(); ++k) {
      const Box &box = tiles.summaries[near.tiles[k]].bounds;
      near.middles[axis][k] = (box.center()[axis] - point[axis]) * (1 / h);
      near.halves[axis][k] = box.extent()[axis] * (0.5 / h);
    }
  }
}

Hits &TileSearch::find(const std::size_t grid, const Vec3 &point, const double radius,
                       const TileList &among) {
  const double h = halo.boundary.grids[grid].spacing;
  const Candidates &near = by_grid[grid];
  if (near.among != among || !(norm(point - near.center) + radius <= near.radius))
    gather(grid, point, radius, among);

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

void for_each_tile(const Boundary &targets, const Halo &sources,
                   const std::function<void(TileSearch &, std::vector<std::uint32_t> &)> &work) {
  const std::shared_ptr<const std::vector<NodeTiles>> by_grid =
      targets.tiles ? targets.tiles : targets.make_tiles();
  for (const NodeTiles &tiles : *by_grid)
    parallel_for(tiles.tiles.size(), tuning::tiles::summed_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   TileSearch search(sources);
                   std::vector<std::uint32_t> nodes;
                   for (std::size_t number = begin; number < end; ++number) {
                     nodes.clear();
                     std::unique_copy(tiles.tiles[number].nodes.begin(),
                                      tiles.tiles[number].nodes.end(), std::back_inserter(nodes));
                     work(search, nodes);
                   }
                 });
}

} // namespace ibim::internal
