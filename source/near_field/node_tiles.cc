#include "near_field/node_tiles.h"

#include "base/machine.h"
#include "near_field/tuning.h"

namespace ibim::internal {
namespace {

using tuning::tiles::built_per_task;

struct Node {
  Vec3 point;
  std::uint32_t number;
};

/// Which of the six directions along the axes is nearest to `normal`.
unsigned int facing(const Vec3 &normal) {
  const unsigned int axis = steepest_axis(normal);
  return 2 * axis + (normal[axis] < 0 ? 1 : 0);
}

/// Of some nodes that would fill a tile, the end of those that are together. They may be on parts
/// of the shape that face the same way but are far apart.
Node *end_of_cluster(Node *const begin, Node *const end, const double spacing) {
  Box box;
  std::for_each(begin, end, [&](const Node &node) { box.include(node.point); });
  const double widest_gap = tuning::tiles::widest_gap_in_cells * spacing;
  if (box.longest_side() < 2 * widest_gap)
    return end;
  Node *last = begin + 1;
  for (Node *node = begin; node != last && last != end; ++node)
    last = std::partition(last, end, [&](const Node &other) {
      return norm_square(other.point - node->point) < widest_gap * widest_gap;
    });
  return last;
}

/// Splits at the median of the longest side, again and again, always between whole tiles.
void sort_into_tiles(Node *const begin, Node *const end) {
  constexpr std::ptrdiff_t size = Tile::size;
  if (end - begin <= size)
    return;
  Box box;
  std::for_each(begin, end, [&](const Node &node) { box.include(node.point); });
  Node *const middle = begin + ((end - begin - 1) / size + 1) / 2 * size;
  std::nth_element(begin, middle, end, [axis = box.longest_axis()](const Node &a, const Node &b) {
    return a.point[axis] < b.point[axis];
  });
  sort_into_tiles(begin, middle);
  sort_into_tiles(middle, end);
}

} // namespace

struct NodeTiles::Draft {
  const Node *nodes;
  std::size_t size;
  Box bounds;
};

NodeTiles::NodeTiles(const Rule &rule, const std::size_t begin, const std::size_t end,
                     const double spacing) {
  if (begin == end)
    return;
  const auto [first, last] =
      std::minmax_element(rule.components.begin() + begin, rule.components.begin() + end);
  std::vector<std::vector<Node>> classes(std::size_t{6} * (*last - *first + 1));
  for (std::uint32_t i = begin; i < end; ++i)
    classes[6 * (rule.components[i] - *first) + facing(rule.nodes[i].normal)].push_back(
        {rule.nodes[i].point, i});
  parallel_for(classes.size(), 1, [&](const std::size_t k, std::size_t /*end*/) {
    sort_into_tiles(classes[k].data(), classes[k].data() + classes[k].size());
  });

  std::vector<Draft> drafts;
  for (std::vector<Node> &nodes : classes)
    for (std::size_t i = 0; i < nodes.size(); i += Tile::size)
      for (Node *node = &nodes[i], *const full = node + std::min(Tile::size, nodes.size() - i);
           node != full;) {
        const Node *const last_node = end_of_cluster(node, full, spacing);
        drafts.push_back({node, static_cast<std::size_t>(last_node - node), {}});
        for (; node != last_node; ++node)
          drafts.back().bounds.include(node->point);
      }
  std::vector<Box> boxes(drafts.size());
  std::transform(drafts.begin(), drafts.end(), boxes.begin(), std::mem_fn(&Draft::bounds));
  tree = BoundsTree(boxes);

  tiles = large_vector<Tile>(drafts.size());
  summaries.resize(drafts.size());
  parallel_for(drafts.size(), built_per_task, [&](const std::size_t from, const std::size_t to) {
    for (std::size_t number = from; number < to; ++number)
      fill(number, drafts[number], rule);
  });
  find_neighbors(spacing);
}

void NodeTiles::fill(const std::size_t number, const Draft &draft, const Rule &rule) {
  constexpr std::size_t stride = tuning::tiles::curvature_stride;
  Tile &tile = tiles[number];
  Vec3 normal{};
  std::array<double, 2> curvatures{};
  for (std::size_t k = 0; k < Tile::size; ++k) {
    const std::uint32_t i = tile.nodes[k] = draft.nodes[std::min(k, draft.size - 1)].number;
    tile.weights[k] = k < draft.size ? rule.weights[i] : 0;
    normal = normal + rule.nodes[i].normal;
    if (k % stride == 0) {
      const auto [least, greatest] = rule.shape->principal_curvatures(rule.nodes[i]);
      curvatures = {curvatures[0] + least * stride / Tile::size,
                    curvatures[1] + greatest * stride / Tile::size};
    }
    for (unsigned int axis = 0; axis < 3; ++axis) {
      tile.points[axis][k] = rule.nodes[i].point[axis];
      tile.normals[axis][k] = rule.nodes[i].normal[axis];
    }
  }
  summaries[number] = {draft.bounds, (1 / norm(normal)) * normal, curvatures,
                       rule.components[tile.nodes[0]]};
}

void NodeTiles::find_neighbors(const double spacing) {
  const double gap = tuning::tiles::neighbor_gap_in_cells * spacing;
  neighbors.resize(tiles.size());
  parallel_for(tiles.size(), built_per_task, [&](const std::size_t begin, const std::size_t end) {
    std::vector<Hit> hits;
    for (std::size_t tile = begin; tile < end; ++tile) {
      const TileSummary &own = summaries[tile];
      find(own.bounds.center(), norm(own.bounds.extent()) / 2 + gap, hits);
      for (const Hit &hit : hits)
        if (const TileSummary &other = summaries[hit.tile];
            hit.tile != tile && other.component == own.component &&
            dot(other.normal, own.normal) > tuning::tiles::least_neighbor_cosine &&
            other.bounds.distance_square(own.bounds) < gap * gap)
          neighbors[tile].push_back(hit.tile);
    }
  });
}

void NodeTiles::find(const Vec3 &point, const double radius, std::vector<Hit> &hits) const {
  hits.clear();
  tree.for_each_near(point, radius * radius, [&](const std::uint32_t tile, const double square) {
    hits.push_back({tile, square});
  });
}

} // namespace ibim::internal
