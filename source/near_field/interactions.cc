#include "near_field/interactions.h"

#include "base/interrupts.h"
#include "kernels/laplace_kernel.h"

#include "base/batch.h"
#include "base/machine.h"
#include "near_field/tuning.h"

namespace ibim::internal {
namespace {

using tuning::interactions::targets_per_batch;

struct Nearest {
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
        best = {tile.nodes[k], square};
  }
  return best;
}

/// With the distance from the nearest of the nodes on these tiles.
NearInteraction interaction_with(const Halo &halo, const std::uint32_t grid, const Nearest &nearest,
                                 const Vec3 &point, const std::uint32_t target) {
  const ClosestPoint &node = halo.projection(nearest.node);
  const Vec3 offset = point - node.point;
  const double distance =
      std::copysign(std::sqrt(nearest.distance_square), dot(offset, node.normal));
  return {target, grid,     nearest.node,
          false,  distance, distance == 0 ? node.normal : (1 / distance) * offset};
}

TileList tiles_of(const Hits::iterator begin, const Hits::iterator end) {
  const auto numbers = std::make_shared<std::vector<std::uint32_t>>(end - begin);
  std::transform(begin, end, numbers->begin(), std::mem_fn(&NodeTiles::Hit::tile));
  return numbers;
}

/// Calls `visit(begin, end)` on the tiles of each component that are within the grid's reach, or
/// `margin` more.
template <typename Visitor>
void for_each_component_near(TileSearch &search, const std::uint32_t grid, const Vec3 &point,
                             const double margin, const Visitor &visit) {
  const Halo &halo = search.halo;
  const std::vector<TileSummary> &tiles = halo.tiles(grid).summaries;
  Hits &hits = search.find(grid, point, halo.boundary.grids[grid].reach + margin);
  for (auto begin = hits.begin(); begin != hits.end();) {
    const auto end =
        std::partition(begin, hits.end(),
                       [&, component = tiles[begin->tile].component](const NodeTiles::Hit &hit) {
                         return tiles[hit.tile].component == component;
                       });
    visit(std::exchange(begin, end), end);
  }
}

/// Whether two points may lie on one sheet, and not on two that are stacked. The chord between them
/// leaves their mean tangent plane by no more than the normal turns on the way.
bool are_on_one_sheet(const Shape &shape, const ClosestPoint &a, const ClosestPoint &b,
                      const double slack) {
  const Vec3 chord = b.point - a.point;
  const double turn = norm(b.normal - a.normal) +
                      norm(chord) * (shape.sharpest_curvature(a) + shape.sharpest_curvature(b));
  return std::abs(dot(chord, a.normal + b.normal)) <= 2 * (turn * norm(chord) + slack);
}

/// The order of `points` along a curve that fills the cells of this size around `origin`.
std::vector<std::uint32_t> z_order(const std::vector<Vec3> &points, const Vec3 &origin,
                                   const double cell) {
  // Three indices fill a key. They count from a margin below the origin, where near targets may be.
  constexpr unsigned int bits_per_axis = 21;
  constexpr double margin = 16;
  constexpr double largest_index = 1e18; // It fits a key's type.
  std::vector<std::pair<std::uint64_t, std::uint32_t>> keys(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    keys[i].second = i;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      const auto index = static_cast<std::uint64_t>(
          std::clamp((points[i][axis] - origin[axis]) / cell + margin, 0., largest_index));
      for (unsigned int bit = 0; bit < bits_per_axis && index >> bit != 0; ++bit)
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
  return tiles ? search.find(grid, point, radius, tiles)
               : search.find_on(grid, search.halo.component(node), point, radius);
}

std::optional<NearInteraction> NearInteraction::moved_to(TileSearch &search, const Vec3 &point,
                                                         const std::uint32_t other_target) const {
  Hits &hits = find_tiles(search, point, search.halo.boundary.grids[grid].reach);
  if (hits.empty())
    return {};
  NearInteraction result = interaction_with(
      search.halo, grid, nearest_node(search.halo.tiles(grid), hits.begin(), hits.end(), point),
      point, other_target);
  result.tiles = tiles;
  return result;
}

bool NearInteraction::holds(const Halo &halo, const ClosestPoint &at, const double slack) const {
  const double h = halo.boundary.grids[grid].spacing;
  if (has_closest_point)
    return std::abs(distance) <
               slack * h + tuning::interactions::roundings * epsilon * max_norm(at.point) &&
           dot(normal, at.normal) > 0;
  // A search fails if it has to cross what its grid does not resolve.
  const ClosestPoint &nearest = halo.projection(node);
  return dot(nearest.normal, at.normal) > tuning::tiles::least_neighbor_cosine &&
         are_on_one_sheet(*halo.boundary.rule->shape, nearest, at,
                          tuning::interactions::sheet_roughness * h);
}

void add_interactions(TileSearch &search, const Vec3 &point, const std::uint32_t target,
                      const double margin, std::vector<NearInteraction> &interactions) {
  for (std::uint32_t grid = 0; grid < search.halo.boundary.grids.size(); ++grid)
    add_sheets(search, grid, point, target, margin, interactions);
}

void add_sheets(TileSearch &search, const std::uint32_t grid, const Vec3 &point,
                const std::uint32_t target, const double margin,
                std::vector<NearInteraction> &interactions) {
  const Halo &halo = search.halo;
  const Boundary::SourceGrid &source = halo.boundary.grids[grid];
  const NodeTiles &tiles = halo.tiles(grid);
  const auto add = [&](const Nearest &nearest, TileList sheet) {
    if (std::sqrt(nearest.distance_square) < source.reach + margin)
      interactions.emplace_back(interaction_with(halo, grid, nearest, point, target)).tiles =
          std::move(sheet);
  };
  for_each_component_near(
      search, grid, point, margin, [&](Hits::iterator begin, const Hits::iterator end) {
        const Nearest nearest = nearest_node(tiles, begin, end, point);
        std::vector<Hits::iterator> sheets;
        if (may_have_sheets(tiles, begin, end, point, halo.projection(nearest.node).normal))
          sheets = sort_into_sheets(tiles, begin, end, source.regularization.delta);
        if (sheets.size() < 2)
          return add(nearest, {});
        for (const auto sheet_end : sheets) {
          add(nearest_node(tiles, begin, sheet_end, point), tiles_of(begin, sheet_end));
          begin = sheet_end;
        }
      });
}

void add_parallel_faces(TileSearch &search, const std::uint32_t grid, const ClosestPoint &at,
                        const std::uint32_t target, const double margin,
                        std::vector<NearInteraction> &interactions) {
  const Halo &halo = search.halo;
  const NodeTiles &tiles = halo.tiles(grid);
  const double delta = halo.boundary.grids[grid].regularization.delta;
  for_each_component_near(
      search, grid, at.point, margin, [&](Hits::iterator begin, const Hits::iterator end) {
        for (const double sign : {1, -1}) {
          const auto last = std::partition(begin, end, [&](const NodeTiles::Hit &hit) {
            return sign * dot(tiles.summaries[hit.tile].normal, at.normal) >
                   tuning::sheets::parallel_cosine;
          });
          for (const auto sheet_end : sort_into_sheets(tiles, begin, last, delta)) {
            interactions.push_back(interaction_with(
                halo, grid, nearest_node(tiles, begin, sheet_end, at.point), at.point, target));
            interactions.back().tiles = tiles_of(std::exchange(begin, sheet_end), sheet_end);
          }
        }
      });
}

void measure_from_plane(const Halo &halo, const Vec3 &point, NearInteraction &interaction) {
  const ClosestPoint &node = halo.projection(interaction.node);
  if (norm(cross(point - node.point, node.normal)) <
      halo.boundary.grids[interaction.grid].spacing) {
    interaction.distance = dot(point - node.point, node.normal);
    interaction.normal = node.normal;
  }
}

void find_closest_points(const Halo &halo, const Vec3 *targets,
                         std::vector<NearInteraction> &interactions) {
  using namespace tuning::interactions;
  const Boundary &boundary = halo.boundary;
  const double least_cosine =
      boundary.rule->panels != nullptr ? least_turn_cosine_on_panels : least_turn_cosine;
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
      if (n == 0)
        break;
      InterruptWatch::poll();
      const double h = boundary.grids[grid].spacing;
      // Into the hole of a level, the way may be as long as the reach.
      const double way = boundary.rule->is_graded ? boundary.grids[grid].regularization.delta : h;
      boundary.rule->shape->closest_points(points.data(), projections.data(), n, way,
                                           precision * h / way);
      for (std::size_t k = 0; k < n; ++k) {
        NearInteraction &interaction = *batch[k];
        const Vec3 offset = points[k] - projections[k].point;
        const ClosestPoint &node = halo.projection(interaction.node);
        if (projections[k].found() &&
            norm(offset) < std::abs(interaction.distance) + largest_distance_excess * h &&
            norm(cross(offset, projections[k].normal)) < largest_offset_from_normal * h &&
            dot(projections[k].normal, node.normal) > least_cosine &&
            (boundary.rule->panels == nullptr ||
             are_on_one_sheet(*boundary.rule->shape, node, projections[k],
                              std::abs(interaction.distance) / 4 + precision * h))) {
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
      z_order(points, boundary.rule->bounds.lower,
              tuning::interactions::bin_in_cells * boundary.rule->finest_spacing());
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

  // A cell or more from the boundary, the unregularised kernel gives the winding number well enough
  // to tell one from zero.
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
