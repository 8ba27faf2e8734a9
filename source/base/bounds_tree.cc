#include "base/bounds_tree.h"

#include "base/interrupts.h"
#include "base/machine.h"

namespace ibim::internal {

BoundsTree::BoundsTree(const std::size_t size, const std::function<Box(std::size_t)> &box_of)
    : all_items(large_vector<Item>(size)) {
  for (std::uint32_t i = 0; i < size; ++i)
    all_items[i] = {box_of(i), i};
  add_branch(0, all_items.size());
}

std::uint32_t BoundsTree::nearest(const Vec3 &point) const {
  // The way down to the nearer child gives a bound for the search.
  std::size_t i = 0;
  while (!is_leaf(i)) {
    const std::size_t second = all_branches[i + 1].next;
    i = all_branches[i + 1].bounds.distance_square({point, point}) <
                all_branches[second].bounds.distance_square({point, point})
            ? i + 1
            : second;
  }
  const Item *best = &all_items[all_branches[i].begin];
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
  const std::uint32_t branch = all_branches.size();
  all_branches.push_back({Box(), begin, end, 0});
  Box bounds;
  if (end - begin > items_per_leaf) {
    InterruptWatch::poll();
    Box centers;
    for (std::uint32_t i = begin; i < end; ++i)
      centers.include(all_items[i].bounds.center());
    const std::uint32_t middle = (begin + end) / 2;
    std::nth_element(all_items.begin() + begin, all_items.begin() + middle, all_items.begin() + end,
                     [axis = centers.longest_axis()](const Item &a, const Item &b) {
                       return a.bounds.lower[axis] + a.bounds.upper[axis] <
                              b.bounds.lower[axis] + b.bounds.upper[axis];
                     });
    add_branch(begin, middle);
    add_branch(middle, end);
    for (const std::uint32_t child : children(branch))
      bounds.include(all_branches[child].bounds);
  } else
    for (std::uint32_t i = begin; i < end; ++i)
      bounds.include(all_items[i].bounds);
  all_branches[branch].bounds = bounds;
  all_branches[branch].next = all_branches.size();
}

} // namespace ibim::internal
