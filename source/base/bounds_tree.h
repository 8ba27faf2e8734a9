#pragma once

#include "base/vec3.h"

#include <cstdint>
#include <vector>

namespace ibim::internal {

/// A tree over some boxes of any sizes, for finding those near a point.
class BoundsTree {
public:
  explicit BoundsTree(const std::vector<Box> &boxes = {});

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

private:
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

  template <typename Visitor>
  void for_each_item(const Box &here, const double &reach_square, const Visitor &visit) const {
    for (std::size_t i = 0; i < branches.size();) {
      const Branch &branch = branches[i];
      const bool is_near = branch.bounds.distance_square(here) <= reach_square;
      for (std::uint32_t k = branch.begin; is_near && branch.next == i + 1 && k < branch.end; ++k)
        if (const double square = items[k].bounds.distance_square(here); square <= reach_square)
          visit(items[k], square);
      i = is_near ? i + 1 : branch.next;
    }
  }

  void add_branch(std::uint32_t begin, std::uint32_t end);

  std::vector<Item> items;
  std::vector<Branch> branches;
};

} // namespace ibim::internal
