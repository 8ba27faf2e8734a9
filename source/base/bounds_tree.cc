#include "base/bounds_tree.h"

namespace ibim::internal {

BoundsTree::BoundsTree(const std::vector<Box> &boxes) : items(boxes.size()) {
  for (std::uint32_t i = 0; i < boxes.size(); ++i)
    items[i] = {boxes[i], i};
  add_branch(0, items.size());
}

void BoundsTree::add_branch(const std::uint32_t begin, const std::uint32_t end) {
  constexpr std::uint32_t items_per_leaf = 8;
  Box bounds;
  Box centers;
  for (std::uint32_t i = begin; i < end; ++i) {
    bounds.include(items[i].bounds);
    centers.include(items[i].bounds.center());
  }
  const std::size_t branch = branches.size();
  branches.push_back({bounds, begin, end, 0});
  if (end - begin > items_per_leaf) {
    const std::uint32_t middle = (begin + end) / 2;
    std::nth_element(items.begin() + begin, items.begin() + middle, items.begin() + end,
                     [axis = centers.longest_axis()](const Item &a, const Item &b) {
                       return a.bounds.center()[axis] < b.bounds.center()[axis];
                     });
    add_branch(begin, middle);
    add_branch(middle, end);
  }
  branches[branch].next = branches.size();
}

} // namespace ibim::internal
