#include "near_field/sheets.h"

#include "base/disjoint_sets.h"
#include "near_field/tuning.h"

#include <tuple>

namespace ibim::internal {

std::vector<Hits::iterator> sort_into_sheets(const NodeTiles &tiles, const Hits::iterator begin,
                                             const Hits::iterator end, const double delta) {
  const double least_depth = std::pow(tuning::sheets::least_depth_in_deltas * delta, 2);
  constexpr std::uint32_t none = -1;
  // Basins are numbered as they start, so the lowest of a set is its deepest.
  DisjointSets basins;
  std::vector<double> bottoms;
  thread_local std::vector<std::uint32_t> basin_of;
  basin_of.resize(std::max(basin_of.size(), tiles.tiles.size()), none);
  const auto root = [&](const std::uint32_t tile) {
    return basin_of[tile] == none ? none : basins.root(basin_of[tile]);
  };

  // As the distance rises, each tile joins the deepest basin that it touches, or starts one.
  std::sort(begin, end, [](const NodeTiles::Hit &a, const NodeTiles::Hit &b) {
    return std::tie(a.distance_square, a.tile) < std::tie(b.distance_square, b.tile);
  });
  for (auto hit = begin; hit != end; ++hit) {
    std::uint32_t deepest = basins.size();
    for (const std::uint32_t neighbor : tiles.neighbors[hit->tile])
      deepest = std::min(deepest, root(neighbor));
    if (deepest == basins.size()) {
      basins.add();
      bottoms.push_back(hit->distance_square);
    } else if (basins.size() > 1)
      for (const std::uint32_t neighbor : tiles.neighbors[hit->tile])
        if (const std::uint32_t other = root(neighbor);
            other != none && hit->distance_square - bottoms[other] < least_depth)
          basins.unite(other, deepest);
    basin_of[hit->tile] = deepest;
  }

  std::vector<Hits::iterator> ends;
  for (auto first = begin; first != end; first = ends.back())
    ends.push_back(
        std::partition(first, end, [&, sheet = root(first->tile)](const NodeTiles::Hit &hit) {
          return root(hit.tile) == sheet;
        }));
  std::for_each(begin, end, [&](const NodeTiles::Hit &hit) { basin_of[hit.tile] = none; });
  return ends;
}

bool may_have_sheets(const NodeTiles &tiles, const Hits::iterator begin, const Hits::iterator end,
                     const Vec3 &target, const Vec3 &normal) {
  using namespace tuning::sheets;
  // At a minimum of the distance, the normal reaches the target before a centre of curvature.
  return std::any_of(begin, end, [&](const NodeTiles::Hit &hit) {
    const TileSummary &tile = tiles.summaries[hit.tile];
    if (dot(tile.normal, normal) > same_sheet_cosine)
      return false;
    const Vec3 offset = target - tile.bounds.center();
    const double height = dot(offset, tile.normal);
    return std::min(height * tile.curvatures[0], height * tile.curvatures[1]) >
               least_height_times_curvature &&
           norm_square(cross(offset, tile.normal)) <
               norm_square(tile.bounds.extent()) + normal_spread_square * norm_square(offset);
  });
}

} // namespace ibim::internal
