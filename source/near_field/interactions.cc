#include "near_field/interactions.h"

#include "kernels/laplace_kernel.h"

#include "base/batch.h"
#include "base/machine.h"

namespace ibim::internal {
namespace {

constexpr std::size_t targets_per_batch = 128;

struct Nearest {
  std::uint32_t tile = 0;
  std::uint32_t node = 0;
  double distance_square = infinity;
};

Nearest nearest_node(const NodeTiles &tiles, const Hits::iterator begin, const Hits::iterator end,
                     const Vec3 &point) {
  std::iter_swap(begin, std::min_element(begin, end, [](const auto &a, const auto &b) {
                   return a.distance_square < b.distance_square;
                 }));
  Nearest best;
  for (auto hit = begin; hit != end; ++hit) {
    const Tile &tile = tiles.tiles[hit->tile];
    for (std::size_t k = 0; k < Tile::size && hit->distance_square < best.distance_square; ++k)
      if (const double square =
              norm_square(point - Vec3{{tile.points[0][k], tile.points[1][k], tile.points[2][k]}});
          square < best.distance_square)
        best = {hit->tile, tile.nodes[k], square};
  }
  return best;
}

/// The order of `points` along a curve that fills the cells of this size around `origin`.
std::vector<std::uint32_t> z_order(const std::vector<Vec3> &points, const Vec3 &origin,
                                   const double cell) {
  std::vector<std::pair<std::uint64_t, std::uint32_t>> keys(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    keys[i].second = i;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      const auto index = static_cast<std::uint64_t>(
          std::clamp((points[i][axis] - origin[axis]) / cell + 16, 0., 1e18));
      for (unsigned int bit = 0; bit < 21 && index >> bit != 0; ++bit)
        keys[i].first |= (index >> bit & 1) << (3 * bit + axis);
    }
  }
  std::sort(keys.begin(), keys.end());
  std::vector<std::uint32_t> order(points.size());
  std::transform(keys.begin(), keys.end(), order.begin(),
                 [](const auto &key) { return key.second; });
  return order;
}

} // namespace

Hits &NearInteraction::find_tiles(TileSearch &search, const Vec3 &point,
                                  const double radius) const {
  const Halo &halo = search.halo;
  const NodeTiles &tiles = halo.tiles(grid);
  Hits &hits = search.find(grid, point, radius);
  const auto is_other = [&](const NodeTiles::Hit &hit) {
    return tiles.summaries[hit.tile].component != halo.component(node);
  };
  hits.erase(std::remove_if(hits.begin(), hits.end(), is_other), hits.end());
  if (!sheet_tile)
    return hits;
  auto begin = hits.begin();
  Hits own;
  for (const auto end :
       sort_into_sheets(tiles, begin, hits.end(), halo.boundary.grids[grid].regularization.delta)) {
    if (std::any_of(begin, end, [&](const NodeTiles::Hit &hit) { return hit.tile == sheet_tile; }))
      own.assign(begin, end);
    begin = end;
  }
  return hits = own;
}

void add_interactions(TileSearch &search, const Vec3 &point, const std::uint32_t target,
                      const double margin, std::vector<NearInteraction> &interactions) {
  const Halo &halo = search.halo;
  for (std::uint32_t number = 0; number < halo.boundary.grids.size(); ++number) {
    const Boundary::SourceGrid &grid = halo.boundary.grids[number];
    const NodeTiles &tiles = halo.tiles(number);
    const double reach = grid.reach + margin;
    const auto add = [&](const Nearest &nearest, const bool is_one_of_several) {
      const Vec3 offset = point - halo.projection(nearest.node).point;
      const Vec3 &normal = halo.projection(nearest.node).normal;
      const double distance =
          std::copysign(std::sqrt(nearest.distance_square), dot(offset, normal));
      if (std::abs(distance) < reach)
        interactions.push_back({target, number, nearest.node, false, distance,
                                distance == 0 ? normal : (1 / distance) * offset,
                                is_one_of_several ? std::optional(nearest.tile) : std::nullopt});
    };
    Hits &hits = search.find(number, point, reach);
    for (auto begin = hits.begin(); begin != hits.end();) {
      const unsigned int component = tiles.summaries[begin->tile].component;
      const auto end = std::partition(begin, hits.end(), [&](const NodeTiles::Hit &hit) {
        return tiles.summaries[hit.tile].component == component;
      });
      const Nearest nearest = nearest_node(tiles, begin, end, point);
      std::vector<Hits::iterator> sheets;
      if (may_have_sheets(tiles, begin, end, point, halo.projection(nearest.node).normal))
        sheets = sort_into_sheets(tiles, begin, end, grid.regularization.delta);
      if (sheets.size() < 2)
        add(nearest, false);
      else
        for (const auto sheet_end : sheets)
          add(nearest_node(tiles, std::exchange(begin, sheet_end), sheet_end, point), true);
      begin = end;
    }
  }
}

void find_closest_points(const Halo &halo, const Vec3 *targets,
                         std::vector<NearInteraction> &interactions) {
  // Newton's last step is squared.
  constexpr double precision = 1e-8;
  const Boundary &boundary = halo.boundary;
  for (std::uint32_t grid = 0; grid < boundary.grids.size(); ++grid)
    for (auto next = interactions.begin(); next != interactions.end();) {
      std::array<NearInteraction *, batch_size> batch;
      std::array<Vec3, batch_size> points;
      std::array<ClosestPoint, batch_size> projections;
      std::size_t n = 0;
      for (; next != interactions.end() && n < batch_size; ++next)
        if (next->grid == grid) {
          points[n] = targets[next->target];
          projections[n] = halo.projection(next->node);
          batch[n++] = &*next;
        }
      const double h = boundary.grids[grid].spacing;
      boundary.rule->shape->closest_points(points.data(), projections.data(), n, h, precision);
      for (std::size_t k = 0; k < n; ++k) {
        NearInteraction &interaction = *batch[k];
        const Vec3 offset = points[k] - projections[k].point;
        if (projections[k].found() && norm(offset) < std::abs(interaction.distance) + 1e-4 * h &&
            norm(cross(offset, projections[k].normal)) < 1e-2 * h &&
            dot(projections[k].normal, halo.projection(interaction.node).normal) > -0.5) {
          interaction.has_closest_point = true;
          interaction.distance = dot(offset, projections[k].normal);
          interaction.normal = projections[k].normal;
        }
      }
    }
}

NearInteractions collect_interactions(
    const Halo &halo, const std::vector<Vec3> &points, const double margin,
    const std::function<void(TileSearch &, std::vector<NearInteraction> &)> &finish) {
  const Boundary &boundary = halo.boundary;
  const std::vector<std::uint32_t> order =
      z_order(points, boundary.rule->bounds.lower, 3 * boundary.rule->finest_spacing());
  NearInteractions interactions((points.size() + targets_per_batch - 1) / targets_per_batch);
  parallel_for(points.size(), targets_per_batch,
               [&](const std::size_t begin, const std::size_t end) {
                 std::vector<NearInteraction> &batch = interactions[begin / targets_per_batch];
                 TileSearch search(halo);
                 for (std::size_t i = begin; i < end; ++i)
                   add_interactions(search, points[order[i]], order[i], margin, batch);
                 finish(search, batch);
               });
  return interactions;
}

NearInteractions interactions_between_sheets(const Halo &halo) {
  const Boundary &boundary = halo.boundary;
  NearInteractions result;
  for (std::size_t grid = 0; grid < boundary.grids.size(); ++grid) {
    const NodeTiles &tiles = halo.tiles(grid);
    const std::size_t first = result.size();
    result.resize(first + tiles.tiles.size());
    parallel_for(tiles.tiles.size(), 16, [&](const std::size_t begin, const std::size_t end) {
      TileSearch search(halo);
      for (std::size_t number = begin; number < end; ++number) {
        std::vector<NearInteraction> &batch = result[first + number];
        // Most tiles have no other sheet near, which one search from the middle shows.
        const Box &bounds = tiles.summaries[number].bounds;
        add_interactions(search, bounds.center(), 0, norm(bounds.extent()) / 2, batch);
        const bool is_alone = batch.size() < 2;
        batch = {};
        const Tile &tile = tiles.tiles[number];
        for (std::size_t k = 0; !is_alone && k < Tile::size; ++k)
          if (const auto own = halo.own_number(tile.nodes[k]);
              own && (k == 0 || tile.nodes[k] != tile.nodes[k - 1]))
            add_interactions(search, boundary.points[*own], *own, 0, batch);
        const auto is_own = [&](const NearInteraction &interaction) {
          return halo.component(interaction.node) ==
                     boundary.rule->components[interaction.target] &&
                 interaction.distance == 0;
        };
        batch.erase(std::remove_if(batch.begin(), batch.end(), is_own), batch.end());
        batch.shrink_to_fit();
        find_closest_points(halo, boundary.points.data(), batch);
      }
    });
  }
  result.erase(std::remove_if(result.begin(), result.end(),
                              std::mem_fn(&std::vector<NearInteraction>::empty)),
               result.end());
  return result;
}

bool encloses(const Boundary &boundary, const unsigned int component, const bool faces_out,
              const Vec3 &point) {
  std::vector<NearInteraction> interactions;
  const Halo halo(boundary, {point}, 0);
  TileSearch search(halo);
  add_interactions(search, point, 0, 0, interactions);
  find_closest_points(halo, &point, interactions);
  const NearInteraction *nearest = nullptr;
  for (const NearInteraction &interaction : interactions)
    if (halo.component(interaction.node) == component &&
        std::abs(interaction.distance) <
            (nearest ? std::abs(nearest->distance) : boundary.grids[interaction.grid].spacing))
      nearest = &interaction;
  if (nearest != nullptr)
    return std::signbit(nearest->distance) == faces_out;

  // From a cell away, the plain kernel tells a winding number of one from none.
  double winding = 0;
  for (std::size_t i = 0; i < boundary.size(); ++i)
    if (boundary.rule->components[i] == component) {
      const Vec3 offset = point - boundary.points[i];
      winding += boundary.rule->weights[i] * dot(offset, boundary.normals[i]) *
                 (*laplace_kernel(boundary.dim()))(norm_square(offset)).slope;
    }
  return std::abs(boundary.comm().sum(winding)) > 0.5;
}

} // namespace ibim::internal
