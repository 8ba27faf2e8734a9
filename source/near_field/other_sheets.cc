#include "near_field/other_sheets.h"

#include "near_field/tuning.h"
#include "quadrature/levels/tuning.h"

#include <mutex>
#include <numeric>

namespace ibim::internal {
namespace {

/// Whether an interaction of a node is with the sheet that it lies on itself. If that is another
/// level's, the closest points must have been sought.
bool is_own_sheet(const Halo &halo, const NearInteraction &interaction) {
  const Boundary &boundary = halo.boundary;
  const std::uint32_t i = interaction.target;
  if (halo.component(interaction.node) != boundary.rule->components[i])
    return false;
  const Boundary::SourceGrid &grid = boundary.grids[interaction.grid];
  if (grid.begin <= i && i < grid.end)
    return halo.own_number(interaction.node) == i || interaction.distance == 0;
  // A search fails if it has to cross what its level does not resolve. No correction is then valid,
  // unless the sheet faces the node's.
  if (!interaction.has_closest_point)
    return dot(halo.projection(interaction.node).normal, boundary.normals[i]) >
           tuning::tiles::least_neighbor_cosine;
  return (std::abs(interaction.distance) <
              tuning::interactions::largest_distance_excess * grid.spacing &&
          dot(interaction.normal, boundary.normals[i]) > 0);
}

/// Whether a sheet of a graded rule has too little weight near a target for its correction to
/// count, as in the hole or at the fringe of its level.
bool is_negligible(TileSearch &search, const NearInteraction &interaction, const Vec3 &point) {
  const Boundary &boundary = search.halo.boundary;
  const Boundary::SourceGrid &grid = boundary.grids[interaction.grid];
  const double width = tuning::zones::tail_in_deltas * grid.regularization.delta;
  const bool is_facing =
      dot(search.halo.projection(interaction.node).normal, boundary.normals[interaction.target]) <
      tuning::tiles::least_neighbor_cosine;
  const double limit = (is_facing ? tuning::zones::gap_share : tuning::zones::negligible_weight) *
                       grid.accuracy * std::pow(width, boundary.dim() - 1);
  const Hits &hits = interaction.find_tiles(search, point, grid.reach);
  double sum = 0;
  for (const NodeTiles::Hit &hit : hits) {
    const Tile &tile = search.halo.tiles(interaction.grid).tiles[hit.tile];
    const double bound = std::accumulate(tile.weights.begin(), tile.weights.end(), 0.) *
                         std::exp(-hit.distance_square / (width * width));
    for (std::size_t k = 0; k < Tile::size && bound * static_cast<double>(hits.size()) > limit;
         ++k) {
      const Vec3 node{{tile.points[0][k], tile.points[1][k], tile.points[2][k]}};
      sum += tile.weights[k] * std::exp(-norm_square(point - node) / (width * width));
    }
    if (sum > limit)
      return false;
  }
  return true;
}

} // namespace

NearInteractions interactions_between_sheets(const Halo &halo) {
  const Boundary &boundary = halo.boundary;
  NearInteractions result;
  std::mutex mutex;
  for_each_own_tile(halo, [&](TileSearch &search, const std::vector<std::uint32_t> &nodes,
                              const Box &bounds) {
    std::vector<NearInteraction> batch;
    const auto add = [&](const Vec3 &point, const std::uint32_t node, const double margin) {
      const std::uint32_t target = halo.own_number(node).value();
      boundary.rule->has_edges()
          ? add_parallel_faces(search, point, halo.projection(node).normal, target, margin, batch)
          : add_interactions(search, point, target, margin, batch);
    };

    const auto drop = [&](const auto &is_dropped) {
      batch.erase(std::remove_if(batch.begin(), batch.end(), is_dropped), batch.end());
    };
    const auto drop_own_sheets = [&] {
      drop([&](const NearInteraction &interaction) {
        const Boundary::SourceGrid &grid = boundary.grids[interaction.grid];
        const std::uint32_t i = interaction.target;
        if (grid.begin <= i && i < grid.end)
          return is_own_sheet(halo, interaction);
        return boundary.rule->is_graded &&
               grid.spacing > tuning::zones::largest_near_ratio * boundary.rule->spacing_at(i);
      });
      find_closest_points(halo, boundary.points.data(), batch);
      if (boundary.rule->is_graded)
        drop([&](const NearInteraction &interaction) { return is_own_sheet(halo, interaction); });
    };

    // Most tiles have no other sheet near, which one wider search shows.
    if (boundary.rule->is_graded) {
      add(halo.projection(nodes[0]).point, nodes[0], norm(bounds.extent()));
      drop_own_sheets();
    } else
      add(bounds.center(), nodes[0], norm(bounds.extent()) / 2);
    if (batch.size() < (boundary.rule->is_graded ? 1 : 2))
      return;

    batch.clear();
    for (const std::uint32_t node : nodes)
      add(halo.projection(node).point, node, 0);
    drop_own_sheets();
    if (boundary.rule->is_graded)
      drop([&](const NearInteraction &interaction) {
        return is_negligible(search, interaction, boundary.points[interaction.target]);
      });
    batch.shrink_to_fit();
    // On a graded rule the targets of a batch are far apart for the finer levels, and a search for
    // each would take as long as its sum.
    for (NearInteraction &interaction : batch)
      if (boundary.rule->is_graded && interaction.tiles.empty())
        for (const NodeTiles::Hit &hit : search.find_on(
                 interaction.grid, halo.component(interaction.node),
                 boundary.points[interaction.target], boundary.grids[interaction.grid].reach))
          interaction.tiles.push_back(hit.tile);

    const std::lock_guard lock(mutex);
    if (!batch.empty())
      result.push_back(std::move(batch));
  });
  std::sort(result.begin(), result.end(),
            [](const auto &a, const auto &b) { return a[0].target < b[0].target; });
  return result;
}

} // namespace ibim::internal
