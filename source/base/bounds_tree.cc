#include "base/bounds_tree.h"

namespace ibim::internal {

BoundsTree::BoundsTree(const std::vector<Box> &boxes) : items(boxes.size()) {
  for (std::uint32_t i = 0; i < boxes.size(); ++i)
    items[i] = {boxes[i], i};
  add_branch(0, items.size());
}

std::uint32_t BoundsTree::nearest(const Vec3 &point) const {
  // The way down to the nearer child gives a bound for the search.
  std::size_t i = 0;
  while (branches[i].next != i + 1) {
    const std::size_t second = branches[i + 1].next;
    i = branches[i + 1].bounds.distance_square({point, point}) <
                branches[second].bounds.distance_square({point, point})
            ? i + 1
            : second;
  }
  const Item *best = &items[branches[i].begin];
  double least = norm_square(best->bounds.center() - point);
  for_each_item({point, point}, least, [&](const Item &item, double /*distance_square*/) {
    if (const double square = norm_square(item.bounds.center() - point); square < least) {
      least = square;
      best = &item;
    }
  });
  return best->number;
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
