#include "io/results/node_skin.h"

#include "base/append.h"
#include "base/interrupts.h"
#include "base/machine.h"
#include "base/point_tree.h"

#include <unordered_map>

namespace ibim::internal {
namespace {

/// In cells: the least distance between vertices, and the largest radius of a triangle's circle.
constexpr double thinning = 0.5;
constexpr double widest = 1.4;

/// A little over half an octave, so that no gap opens between two levels.
constexpr double drawn_octaves = 0.55;

constexpr std::uint32_t none = -1;

/// Joins some nodes of a rule.
class Stitcher {
public:
  Stitcher(const Rule &rule, std::vector<std::uint32_t> given)
      : rule(rule), nodes(std::move(given)) {
    for (const std::uint32_t i : nodes)
      points.push_back(rule.nodes[i].point);
    if (!nodes.empty())
      thin_out();
  }

  std::vector<Triangle> join() const {
    if (nodes.empty())
      return {};
    const PointTree tree(points);
    constexpr std::size_t chunk = 256;
    std::vector<std::vector<Triangle>> parts(nodes.size() / chunk + 1);
    parallel_for(nodes.size(), chunk, [&](const std::size_t begin, const std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        const std::vector<std::uint32_t> near = neighbors(tree, k, 2 * widest * cell_at(nodes[k]));
        rule.shape->dim == 1 ? add_segment(nodes[k], near, parts[begin / chunk])
                             : add_star(nodes[k], near, parts[begin / chunk]);
      }
    });
    std::vector<Triangle> all;
    for (const std::vector<Triangle> &part : parts)
      append(all, part);
    return all;
  }

private:
  /// Where levels overlap, the nodes may be those of the coarser one.
  double cell_at(const std::uint32_t node) const {
    return rule.spacing_at(node) * (rule.is_graded ? M_SQRT2 : 1);
  }

  /// The other nodes on the same sheet, nearest first.
  std::vector<std::uint32_t> neighbors(const PointTree &tree, const std::size_t k,
                                       const double radius) const {
    std::vector<PointTree::Neighbor> near = tree.within(points[k], radius);
    std::sort(near.begin(), near.end(),
              [](const auto &a, const auto &b) { return a.distance_square < b.distance_square; });
    std::vector<std::uint32_t> found;
    for (const PointTree::Neighbor &each : near)
      if (const std::uint32_t other = nodes[each.number];
          each.number != k && rule.components[other] == rule.components[nodes[k]] &&
          dot(rule.nodes[other].normal, rule.nodes[nodes[k]].normal) > -0.3)
        found.push_back(other);
    return found;
  }

  void thin_out() {
    std::vector<bool> is_dropped(rule.size());
    std::vector<std::uint32_t> kept;
    const PointTree tree(points);
    for (std::size_t k = 0; k < nodes.size(); ++k)
      if (!is_dropped[nodes[k]]) {
        kept.push_back(nodes[k]);
        for (const std::uint32_t other : neighbors(tree, k, thinning * cell_at(nodes[k])))
          is_dropped[other] = true;
      }
    nodes = kept;
    points.resize(nodes.size());
    std::transform(nodes.begin(), nodes.end(), points.begin(),
                   [&](const std::uint32_t i) { return rule.nodes[i].point; });
  }

  void add_segment(const std::uint32_t node, const std::vector<std::uint32_t> &near,
                   std::vector<Triangle> &segments) const {
    const ClosestPoint &projection = rule.nodes[node];
    const Vec3 tangent =
        rule.shape->is_oriented ? tangents_of(projection.normal)[0] : projection.normal;
    for (const std::uint32_t other : near)
      if (const Vec3 offset = rule.nodes[other].point - projection.point;
          dot(offset, tangent) > 0.5 * norm(offset)) {
        segments.push_back({node, other, other});
        return;
      }
  }

  /// Cuts a square of the tangent plane down to the node's Voronoi cell. Each corner is a triangle.
  void add_star(const std::uint32_t node, const std::vector<std::uint32_t> &near,
                std::vector<Triangle> &triangles) const {
    struct Corner {
      Vec3 offset;
      std::uint32_t next_side; ///< The neighbour across the side that starts here.
    };
    const ClosestPoint &projection = rule.nodes[node];
    const auto [u, v] = tangents_of(projection.normal);
    const double h = cell_at(node);
    const double r = 2 * widest * h;
    std::vector<Corner> cell{{r * u, none}, {r * v, none}, {-r * u, none}, {-r * v, none}};
    std::vector<Corner> cut;
    for (const std::uint32_t other : near) {
      const Vec3 offset = rule.nodes[other].point - projection.point;
      const auto excess = [&](const Corner &corner) {
        return dot(corner.offset, offset) - norm_square(offset) / 2;
      };
      cut.clear();
      for (std::size_t k = 0; k < cell.size(); ++k) {
        const Corner &a = cell[k];
        const Corner &b = cell[(k + 1) % cell.size()];
        if (excess(a) <= 0)
          cut.push_back(a);
        if ((excess(a) <= 0) != (excess(b) <= 0))
          cut.push_back({a.offset + excess(a) / (excess(a) - excess(b)) * (b.offset - a.offset),
                         excess(a) <= 0 ? other : a.next_side});
      }
      std::swap(cell, cut);
    }
    for (std::size_t k = 0; k < cell.size(); ++k)
      if (const Corner &b = cell[(k + 1) % cell.size()];
          cell[k].next_side != none && b.next_side != none && norm(b.offset) < widest * h) {
        Triangle &triangle = triangles.emplace_back(Triangle{node, cell[k].next_side, b.next_side});
        std::rotate(triangle.begin(), std::min_element(triangle.begin(), triangle.end()),
                    triangle.end());
      }
  }

  const Rule &rule;
  std::vector<std::uint32_t> nodes;
  std::vector<Vec3> points;
};

/// Where four nodes are nearly on a circle their stars disagree. Triangles that more of them have
/// go first, and none may run along an edge in the direction of an earlier one.
std::vector<Triangle> without_overlaps(std::vector<Triangle> proposed) {
  std::sort(proposed.begin(), proposed.end());
  std::vector<Triangle> taken;
  std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> edges;
  for (const std::ptrdiff_t n_votes : {3, 2, 1})
    for (auto first = proposed.begin(), last = first; first != proposed.end(); first = last) {
      InterruptWatch::poll();
      last = std::find_if(first, proposed.end(),
                          [&](const Triangle &other) { return other != *first; });
      const auto is_free = [&](const unsigned int k) {
        const std::vector<std::uint32_t> &ends = edges[(*first)[k]];
        return std::count(ends.begin(), ends.end(), (*first)[(k + 1) % 3]) == 0;
      };
      if (last - first == n_votes && is_free(0) && is_free(1) && is_free(2)) {
        taken.push_back(*first);
        for (unsigned int k = 0; k < 3; ++k)
          edges[(*first)[k]].push_back((*first)[(k + 1) % 3]);
      }
    }
  return taken;
}

} // namespace

std::vector<Triangle> node_skin(const Rule &rule) {
  if (rule.shape->has_only_closest_points)
    return {};
  // Of levels that overlap, the one that is nearest to their mean spacing is drawn.
  std::vector<std::uint32_t> nodes;
  for (const NodeGrid &grid : rule.grids)
    for (std::uint32_t i = grid.begin; i < grid.end; ++i)
      if ((rule.sharp_weights.empty() || rule.sharp_weights[i] != 0) &&
          std::abs(std::log2(grid.spacing / rule.spacing_at(i))) < drawn_octaves)
        nodes.push_back(i);
  std::vector<Triangle> cells = Stitcher(rule, std::move(nodes)).join();
  return rule.shape->dim == 1 ? cells : without_overlaps(std::move(cells));
}

} // namespace ibim::internal
