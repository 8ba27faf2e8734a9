#pragma once

#include "base/disjoint_sets.h"
#include "geometry/mesh/mesh.h"

namespace ibim::internal {

/// A patch's use of a junction: an edge at which more than two distinct triangles meet.
struct BorderEdge {
  std::uint32_t junction;
  std::uint32_t patch;
  /// Whether the patch runs along it from the lower vertex. Its front then faces rising angles.
  bool is_along;
  double angle;       ///< Of the patch about the edge.
  double angle_error; ///< From the rounding of the vertices.
};

/// Triangles that are connected across edges which no others have. They are wound alike.
struct Patch {
  std::vector<Triangle> triangles;

  /// Without the junctions along which it closes on itself.
  std::vector<BorderEdge> border;

  /// For each copy of the whole patch, the number of one of its triangles in the mesh.
  std::vector<std::uint32_t> copies;

  /// How many more of its triangles kept their winding than were reversed.
  std::ptrdiff_t agreement = 0;

  /// Whether it has a rim, or only one side.
  bool is_sheet = false;
};

/// In the order of their first triangles.
std::vector<Patch> find_patches(const Mesh &mesh);

/// Which sides of some triangles or patches face the same region. Side 2 i is the front of
/// number i, and side 2 i + 1 its back.
class FacingSides : public DisjointSets {
public:
  explicit FacingSides(const std::size_t n) : DisjointSets(2 * n) {}

  /// Joins two along an edge, as parts of one surface. Neighbours that are wound alike run along
  /// their edge in opposite ways.
  void glue(const std::uint32_t a, const std::uint32_t b, const bool run_the_same_way) {
    unite(2 * a, 2 * b + (run_the_same_way ? 1 : 0));
    unite(2 * a + 1, 2 * b + (run_the_same_way ? 0 : 1));
  }

  /// The first of those that are glued to it.
  std::uint32_t first_of(const std::uint32_t i) { return root(2 * i) / 2; }

  /// Whether it is wound against that first one.
  bool is_reversed(const std::uint32_t i) { return root(2 * i) % 2 == 1; }

  bool is_one_sided(const std::uint32_t i) { return root(2 * i) == root(2 * i + 1); }
};

} // namespace ibim::internal
