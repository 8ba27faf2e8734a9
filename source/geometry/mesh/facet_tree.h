#pragma once

#include "base/bounds_tree.h"
#include "geometry/mesh/mesh.h"
#include "geometry/mesh/oriented_box.h"

#include <functional>

namespace ibim::internal {

/**
 * A mesh, with a tree for finding its triangles. The boxes of slivers that lie at a slant, as on a
 * turned cylinder, all overlap. So branches of slivers have an oriented box too.
 */
class FacetTree {
public:
  explicit FacetTree(Mesh given);

  /// Calls `visit(triangle)` on those within `reach` of `point`, and on some more.
  template <typename Visitor>
  void for_each_near(const Vec3 &point, const double &reach, const Visitor &visit) const {
    search(
        [&](const Box &box) {
          return box.distance_square({point, point}) <= reach * reach;
        },
        [&](const OrientedBox &box) { return box.is_near(point, reach); }, visit);
  }

  /// Calls `visit(triangle)` on those that `ray` meets, and on some more.
  template <typename Visitor>
  void for_each_along(const Ray &ray, const Visitor &visit) const {
    search([&](const Box &box) { return ray.meets(box.widened(mesh.tolerance)); },
           [&](const OrientedBox &box) { return box.is_near(ray, mesh.tolerance); }, visit);
  }

  using PairVisitor = std::function<void(std::uint32_t, std::uint32_t)>;

  /**
   * Calls `visit(a, b)` once for each two triangles that are within `reach` of each other and
   * differ in their labels, and on some more. Those of one label cost next to nothing.
   *
   * @return False if it gave up, since the pairs are out of all proportion to the triangles.
   */
  bool for_each_close_pair(const std::vector<std::uint64_t> &labels, double reach,
                           const PairVisitor &visit) const;

  Box bounds() const { return tree.branches()[0].bounds; }

  /// The memory that it holds.
  std::size_t bytes() const;

  /// Its winding and its components may be changed.
  Mesh mesh;

private:
  class PairSearch;

  static constexpr std::uint32_t no_box = -1;

  template <typename BoxTest, typename OrientedTest, typename Visitor>
  void search(const BoxTest &takes, const OrientedTest &takes_oriented,
              const Visitor &visit) const {
    tree.search(
        [&](const std::size_t branch) {
          return takes(tree.branches()[branch].bounds) &&
                 (box_numbers[branch] == no_box || takes_oriented(boxes[box_numbers[branch]]));
        },
        [&](const BoundsTree::Item &item) {
          if (takes(item.bounds))
            visit(item.number);
        });
  }

  struct Sizes;
  Sizes add_oriented_boxes(std::uint32_t number);

  BoundsTree tree;
  std::vector<OrientedBox> boxes;
  std::vector<std::uint32_t> box_numbers; ///< By branch.
};

} // namespace ibim::internal
