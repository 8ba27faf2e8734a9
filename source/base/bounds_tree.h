#pragma once

#include "base/vec3.h"

#include <cstdint>
#include <functional>
#include <vector>

namespace ibim::internal {

/// A tree over some boxes of any sizes, for finding those near a point.
class BoundsTree {
public:
  explicit BoundsTree(const std::vector<Box> &boxes = {})
      : BoundsTree(boxes.size(), [&](const std::size_t i) { return boxes[i]; }) {}

  BoundsTree(std::size_t size, const std::function<Box(std::size_t)> &box_of);

  /// Calls `visit(number, distance_square)` for each box that is no further from `point` than the
  /// root of `reach_square`. That may be lowered on the way.
  template <typename Visitor>
  void for_each_near(const Vec3 &point, const double &reach_square, const Visitor &visit) const {
    for_each_item({point, point}, reach_square,
                  [&](const Item &item, const double square) { visit(item.number, square); });
  }

  /// Calls `visit(number)` for each box that meets this one.
  template <typename Visitor>
  void for_each_overlap(const Box &box, const Visitor &visit) const {
    for_each_item(box, 0, [&](const Item &item, double /*square*/) { visit(item.number); });
  }

  /// The box whose centre is nearest. There must be one.
  std::uint32_t nearest(const Vec3 &point) const;

  // The rest is for searches of other kinds.

  struct Item {
    Box bounds;
    std::uint32_t number;
  };

  /// In the order of a walk through the tree. One with few items has no children.
  struct Branch {
    Box bounds;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t next; ///< The first branch that is not below it.
  };

  const std::vector<Item> &items() const { return all_items; }
  const std::vector<Branch> &branches() const { return all_branches; }

  bool is_leaf(const std::size_t branch) const { return all_branches[branch].next == branch + 1; }

  std::array<std::uint32_t, 2> children(const std::uint32_t branch) const {
    return {branch + 1, all_branches[branch + 1].next};
  }

  /// Calls `visit(item)` on the items of the leaves that are reached through the branches for whose
  /// numbers `enters(branch)` holds.
  template <typename Predicate, typename Visitor>
  void search(const Predicate &enters, const Visitor &visit) const {
    for (std::size_t i = 0; i < all_branches.size();) {
      const Branch &branch = all_branches[i];
      const bool is_entered = enters(i);
      for (std::uint32_t k = branch.begin; is_entered && is_leaf(i) && k < branch.end; ++k)
        visit(all_items[k]);
      i = is_entered ? i + 1 : branch.next;
    }
  }

private:
  template <typename Visitor>
  void for_each_item(const Box &here, const double &reach_square, const Visitor &visit) const {
    search(
        [&](const std::size_t i) {
          return all_branches[i].bounds.distance_square(here) <= reach_square;
        },
        [&](const Item &item) {
          if (const double square = item.bounds.distance_square(here); square <= reach_square)
            visit(item, square);
        });
  }

  void add_branch(std::uint32_t begin, std::uint32_t end);

  std::vector<Item> all_items;
  std::vector<Branch> all_branches;
};

} // namespace ibim::internal
