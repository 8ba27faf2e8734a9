#pragma once

#include "base/bounds_tree.h"
#include "quadrature/rule.h"

#include <cstdint>

namespace ibim::internal {

/// Some nodes that are close together, on one component, and face the same way. Spare entries
/// repeat a node, with no weight.
struct alignas(64) Tile {
  static constexpr std::size_t size = 32;
  using Numbers = std::array<double, size>;

  std::array<Numbers, 3> points;
  std::array<Numbers, 3> normals;
  Numbers weights;
  std::array<std::uint32_t, size> nodes;
};

/// What a search needs to know of a Tile.
struct TileSummary {
  Box bounds;
  Vec3 normal;                      ///< The mean.
  std::array<double, 2> curvatures; ///< The means of the principal ones.
  unsigned int component;
};

/// A range of a rule's nodes in tiles, with a tree of bounding boxes over them.
class NodeTiles {
public:
  NodeTiles(const Rule &rule, std::size_t begin, std::size_t end, double spacing);

  struct Hit {
    std::uint32_t tile;
    double distance_square; ///< To its bounds.
  };

  /// Replaces `hits` by the tiles within `radius` of `point`.
  void find(const Vec3 &point, double radius, std::vector<Hit> &hits) const;

  std::vector<Tile> tiles;
  std::vector<TileSummary> summaries;

  /// For each tile, those next to it along the shape.
  std::vector<std::vector<std::uint32_t>> neighbors;

private:
  struct Draft;
  void fill(std::size_t number, const Draft &draft, const Rule &rule);
  void find_neighbors(double spacing);

  BoundsTree tree;
};

} // namespace ibim::internal
