#include "near_field/node_sheets.h"

#include "near_field/tuning.h"
#include "quadrature/levels/tuning.h"

#include <mutex>

namespace ibim::internal {
namespace {

using Batch = std::vector<NearInteraction>;

/// Some nodes of a tile.
struct TargetCluster {
  using Iterator = std::vector<std::uint32_t>::iterator;

  TargetCluster(const Boundary &targets, const Iterator begin, const Iterator end)
      : begin(begin), end(end) {
    std::for_each(begin, end, [&](const std::uint32_t i) { bounds.include(targets.points[i]); });
    middle = *std::min_element(
        begin, end, [&, center = bounds.center()](const std::uint32_t a, const std::uint32_t b) {
          return norm_square(targets.points[a] - center) < norm_square(targets.points[b] - center);
        });
    std::for_each(begin, end, [&](const std::uint32_t i) {
      radius = std::max(radius, norm_square(targets.points[i] - targets.points[middle]));
      least_cosine = std::min(least_cosine, dot(targets.normals[i], targets.normals[middle]));
    });
    radius = std::sqrt(radius);
  }

  std::array<TargetCluster, 2> halves(const Boundary &targets) const {
    const auto half = begin + (end - begin) / 2;
    std::nth_element(
        begin, half, end,
        [&, axis = bounds.longest_axis()](const std::uint32_t a, const std::uint32_t b) {
          return targets.points[a][axis] < targets.points[b][axis];
        });
    return {{{targets, begin, half}, {targets, half, end}}};
  }

  Iterator begin;
  Iterator end;
  Box bounds;
  std::uint32_t middle; ///< The node that stands for all.
  double radius = 0;
  double least_cosine = 1; ///< Between its normal and another's.
};

/// Which sheets are wanted for some nodes.
class SheetChoice {
public:
  SheetChoice(const Halo &halo, const Boundary &targets) : halo(halo), targets(targets) {}
  SheetChoice(const SheetChoice &) = delete;
  SheetChoice &operator=(const SheetChoice &) = delete;
  virtual ~SheetChoice() = default;

  NearInteractions interactions() const {
    NearInteractions by_tile;
    std::mutex mutex;
    for_each_tile(targets, halo, [&](TileSearch &search, std::vector<std::uint32_t> &nodes) {
      const TargetCluster all(targets, nodes.begin(), nodes.end());
      Batch batch;
      for (std::uint32_t grid = 0; grid < halo.boundary.grids.size(); ++grid)
        descend(search, grid, all, batch);
      finish(batch);
      const std::lock_guard lock(mutex);
      if (!batch.empty())
        by_tile.push_back(std::move(batch));
    });
    std::sort(by_tile.begin(), by_tile.end(),
              [](const Batch &a, const Batch &b) { return a[0].target < b[0].target; });
    return by_tile;
  }

protected:
  /// Those of one grid, for the cluster's middle node.
  virtual Batch sheets_of(TileSearch &search, std::uint32_t grid,
                          const TargetCluster &cluster) const = 0;

  /// Is called on the interactions of a tile's nodes with those.
  virtual void finish(Batch & /*batch*/) const {}

  const Halo &halo;
  const Boundary &targets;

private:
  void descend(TileSearch &search, const std::uint32_t grid, const TargetCluster &cluster,
               Batch &batch) const {
    using namespace tuning::interactions;
    const Boundary::SourceGrid &source = halo.boundary.grids[grid];
    if (search.find(grid, targets.points[cluster.middle], source.reach + cluster.radius).empty())
      return;
    if (const double radius = cluster.radius / source.regularization.delta;
        radius <= widest_cluster_radius) {
      const Batch sheets = sheets_of(search, grid, cluster);
      if (sheets.empty() || radius == 0 ||
          (radius <= cluster_radius && cluster.least_cosine > cluster_cosine)) {
        for (const NearInteraction &sheet : sheets)
          std::for_each(cluster.begin, cluster.end, [&](const std::uint32_t i) {
            if (std::optional<NearInteraction> moved = sheet.moved_to(search, targets.points[i], i))
              batch.push_back(std::move(*moved));
          });
        return;
      }
    }
    for (const TargetCluster &half : cluster.halves(targets))
      descend(search, grid, half, batch);
  }
};

class OwnSheets : public SheetChoice {
public:
  using SheetChoice::SheetChoice;

private:
  Batch sheets_of(TileSearch &search, const std::uint32_t grid,
                  const TargetCluster &cluster) const override {
    Batch sheets;
    add_sheets(search, grid, targets.points[cluster.middle], cluster.middle, cluster.radius,
               sheets);
    find_closest_points(halo, targets.points.data(), sheets);
    drop_interactions(sheets, [&](const NearInteraction &sheet) {
      return !sheet.holds(halo, targets.rule->nodes[cluster.middle],
                          tuning::interactions::sheet_roughness);
    });
    return sheets;
  }
};

class OtherSheets : public SheetChoice {
public:
  explicit OtherSheets(const Halo &halo) : SheetChoice(halo, halo.boundary), rule(*targets.rule) {}

private:
  Batch sheets_of(TileSearch &search, const std::uint32_t grid,
                  const TargetCluster &cluster) const override {
    const std::uint32_t i = cluster.middle;
    Batch sheets;
    if (rule.is_graded &&
        targets.grids[grid].spacing > tuning::zones::largest_near_ratio * rule.spacing_at(i))
      return sheets;
    rule.has_edges() ? add_parallel_faces(search, grid, rule.nodes[i], i, cluster.radius, sheets)
                     : add_sheets(search, grid, targets.points[i], i, cluster.radius, sheets);
    keep_others(sheets);
    drop_interactions(sheets, [&](const NearInteraction &sheet) {
      return is_negligible(search, sheet, cluster.radius);
    });
    return sheets;
  }

  void finish(Batch &batch) const override {
    keep_others(batch);
    drop_interactions(batch, [&](const NearInteraction &interaction) {
      return std::abs(interaction.distance) >= targets.grids[interaction.grid].reach;
    });
    batch.shrink_to_fit();
  }

  /// Finds their closest points too.
  void keep_others(Batch &batch) const {
    const auto is_on_component = [&](const NearInteraction &interaction) {
      return halo.component(interaction.node) == rule.components[interaction.target];
    };
    const auto is_on_grid = [&](const NearInteraction &interaction) {
      const Boundary::SourceGrid &grid = targets.grids[interaction.grid];
      return grid.begin <= interaction.target && interaction.target < grid.end;
    };
    for (std::size_t k = 0; k < batch.size() && rule.has_edges(); ++k)
      measure_from_plane(halo, targets.points[batch[k].target], batch[k]);
    drop_interactions(batch, [&](const NearInteraction &interaction) {
      return is_on_component(interaction) && interaction.distance == 0;
    });
    find_closest_points(halo, targets.points.data(), batch);
    drop_interactions(batch, [&](const NearInteraction &interaction) {
      using namespace tuning::interactions;
      // The node's own grid holds it only as a second part, beyond the hole of a level.
      const bool is_other_level = !is_on_grid(interaction);
      return is_on_component(interaction) && (is_other_level || interaction.has_closest_point) &&
             interaction.holds(halo, rule.nodes[interaction.target],
                               is_other_level && rule.has_edges() ? sheet_roughness
                                                                  : largest_distance_excess);
    });
  }

  /// Whether a sheet has too little weight within `margin` of its target for a correction to count,
  /// as in the hole or at the fringe of its level.
  bool is_negligible(TileSearch &search, const NearInteraction &sheet, const double margin) const {
    const Boundary::SourceGrid &grid = targets.grids[sheet.grid];
    const Vec3 &point = targets.points[sheet.target];
    const double width = tuning::zones::tail_in_deltas * grid.regularization.delta;
    const bool is_facing = dot(halo.projection(sheet.node).normal, targets.normals[sheet.target]) <
                           tuning::tiles::least_neighbor_cosine;
    const double limit = (is_facing ? tuning::zones::gap_share : tuning::zones::negligible_weight) *
                         grid.accuracy * std::pow(width, targets.dim() - 1);
    // The other targets are to the side of this one, and come no nearer along its normal.
    const auto decay = [&](const Vec3 &node) {
      const Vec3 offset = node - point;
      const double height = dot(offset, targets.normals[sheet.target]);
      const double side =
          std::max(std::sqrt(std::max(norm_square(offset) - height * height, 0.)) - margin, 0.);
      return std::exp(-(height * height + side * side) / (width * width));
    };
    double sum = 0;
    for (const NodeTiles::Hit &hit : sheet.find_tiles(search, point, grid.reach + margin)) {
      const Tile &tile = halo.tiles(sheet.grid).tiles[hit.tile];
      for (std::size_t k = 0; k < Tile::size; ++k)
        sum += tile.weights[k] * decay({{tile.points[0][k], tile.points[1][k], tile.points[2][k]}});
      if (sum >= limit)
        return false;
    }
    return true;
  }

  const Rule &rule;
};

} // namespace

NearInteractions interactions_between_sheets(const Halo &halo) {
  return OtherSheets(halo).interactions();
}

NearInteractions interactions_with_own_sheets(const Halo &halo, const Boundary &targets) {
  return OwnSheets(halo, targets).interactions();
}

} // namespace ibim::internal
