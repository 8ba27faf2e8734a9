#include "summation/box_tree.h"

#include <numeric>
#include <unordered_map>

namespace ibim::internal {
namespace {

using Index = LatticeBox::Index;

struct IndexHash {
  std::size_t operator()(const Index &index) const {
    return static_cast<std::size_t>(index[0]) * 73856093 +
           static_cast<std::size_t>(index[1]) * 19349669 +
           static_cast<std::size_t>(index[2]) * 83492791;
  }
};

template <typename Value>
using IndexMap = std::unordered_map<Index, Value, IndexHash>;

Box bounds_of(const Span<Vec3> &points) {
  Box bounds;
  for (const Vec3 &point : points)
    bounds.include(point);
  return bounds;
}

} // namespace

/// Collects the boxes of one level, from points and from children.
class BoxTree::Builder {
public:
  Builder(const BoxTree &tree, const TreeLevel &level) : tree(tree), level(level) {}

  /// Takes the point if `accepts` its box.
  template <typename Test>
  bool add_point(const Vec3 &point, const std::uint32_t number, const Test &accepts) {
    const Vec3 position = (1. / tree.box_steps) * tree.position(level, point);
    if (max_norm(position) > 1e15)
      return false;
    Index index;
    std::transform(position.begin(), position.end(), index.begin(),
                   [](const double x) { return static_cast<std::int64_t>(std::floor(x)); });
    if (members.empty() || boxes[members.back().box].index != index) {
      if (!accepts(index))
        return false;
      members.push_back({box_at(index), number});
    } else
      members.push_back({members.back().box, number});

    const Vec3 local = tree.local(level, index, point);
    Sizes lower{0, 0, 0};
    Sizes upper{1, 1, 1};
    for (unsigned int axis = 0; axis < tree.dim; ++axis) {
      // Rounding to single precision may move a window by a point.
      lower[axis] = static_cast<std::size_t>(std::ceil(static_cast<float>(local[axis])));
      upper[axis] = static_cast<std::size_t>(std::ceil(local[axis])) + tree.window_width;
    }
    cover(boxes[members.back().box], lower, upper);
    return true;
  }

  void add_children(std::vector<LatticeBox> &children, const Index &parity) {
    for (LatticeBox &child : children) {
      Index index;
      for (unsigned int axis = 0; axis < 3; ++axis) {
        child.half[axis] = (child.index[axis] + parity[axis]) & 1;
        index[axis] = (child.index[axis] + parity[axis] - child.half[axis]) / 2;
      }
      child.parent = box_at(index);
      const auto [lower, upper] = tree.block_of(child.half);
      cover(boxes[child.parent], lower, upper);
    }
  }

  /// Sorts the boxes, and tells `children` of it.
  Boxes finish(const unsigned int slab_axis, std::vector<LatticeBox> &children) && {
    std::vector<std::uint32_t> order(boxes.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](const std::uint32_t a, const std::uint32_t b) {
      return std::tie(boxes[a].index[slab_axis], boxes[a].index) <
             std::tie(boxes[b].index[slab_axis], boxes[b].index);
    });
    for (const Member &member : members)
      ++boxes[member.box].end;
    Boxes result{{}, std::vector<std::uint32_t>(members.size())};
    std::vector<std::uint32_t> place(boxes.size());
    std::size_t n_points = 0;
    for (const std::uint32_t old : order) {
      place[old] = result.boxes.size();
      LatticeBox &box = result.boxes.emplace_back(std::move(boxes[old]));
      box.begin = n_points;
      n_points += std::exchange(box.end, n_points);
    }
    for (const Member &member : members)
      result.points[result.boxes[place[member.box]].end++] = member.point;
    for (LatticeBox &child : children)
      child.parent = place[child.parent];
    return result;
  }

private:
  struct Member {
    std::uint32_t box;
    std::uint32_t point;
  };

  std::uint32_t box_at(const Index &index) {
    const auto [entry, is_new] = numbers.try_emplace(index, boxes.size());
    if (is_new) {
      boxes.emplace_back().index = index;
      boxes.back().lower.fill(std::numeric_limits<std::size_t>::max());
    }
    return entry->second;
  }

  static void cover(LatticeBox &box, const Sizes &lower, const Sizes &upper) {
    for (unsigned int axis = 0; axis < 3; ++axis) {
      box.lower[axis] = std::min(box.lower[axis], lower[axis]);
      box.upper[axis] = std::max(box.upper[axis], upper[axis]);
    }
  }

  const BoxTree &tree;
  const TreeLevel &level;
  std::vector<LatticeBox> boxes;
  IndexMap<std::uint32_t> numbers;
  std::vector<Member> members;
};

namespace {

/// For each box that touches one of `sources`, which these are.
IndexMap<std::vector<std::uint32_t>> neighborhoods(const std::vector<LatticeBox> &sources,
                                                   const unsigned int dim) {
  IndexMap<std::vector<std::uint32_t>> result;
  for (std::uint32_t i = 0; i < sources.size(); ++i)
    for (int k = 0; k < (dim == 2 ? 9 : 27); ++k) {
      const Index &index = sources[i].index;
      result[{index[0] + k % 3 - 1, index[1] + k / 3 % 3 - 1, index[2] + (k / 9 + 1) % 3 - 1}]
          .push_back(i);
    }
  return result;
}

} // namespace

BoxTree::BoxTree(const SumProblem &problem, const Splitting &splitting)
    : dim(problem.kernel.dim), box_steps(splitting.box_steps),
      window_width(splitting.window.width) {
  Box bounds = bounds_of(problem.sources);
  anchor = bounds.lower;
  const Vec3 extent = bounds.extent();
  const unsigned int slab_axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
  bounds.include(bounds_of(problem.targets));
  std::vector<std::uint32_t> waiting(problem.targets.size());
  std::iota(waiting.begin(), waiting.end(), 0);

  // Targets on the same shape reach a little further than the sources, and get no box for that.
  TreeLevel none{splitting.step / 2, {{2, 2, dim == 3 ? 2. : 0.}}, {}, {}};
  while (levels.size() < 2 || !waiting.empty() || levels.back().sources.boxes.size() > 1 ||
         levels.back().targets.boxes.size() > 1 ||
         levels.back().sources.boxes[0].index != levels.back().targets.boxes[0].index) {
    TreeLevel &finer = levels.empty() ? none : levels.back();
    // The sources stay in box zero or above, which grows downwards while points are left there.
    Index parity{};
    TreeLevel level{2 * finer.step, 0.5 * finer.shift, {}, {}};
    for (unsigned int axis = 0; axis < dim && !levels.empty(); ++axis) {
      parity[axis] = position(finer, bounds.lower)[axis] < 0 ? 1 : 0;
      level.shift[axis] += 0.5 * static_cast<double>(parity[axis] * box_steps);
    }

    Builder sources(*this, level);
    for (std::uint32_t i = 0; levels.empty() && i < problem.sources.size(); ++i)
      sources.add_point(problem.sources[i], i, [](const Index &) { return true; });
    sources.add_children(finer.sources.boxes, parity);
    level.sources = std::move(sources).finish(slab_axis, finer.sources.boxes);
    for (std::uint32_t i = 0; i < finer.sources.boxes.size(); ++i)
      level.sources.boxes[finer.sources.boxes[i].parent].links.push_back(i);

    auto near = neighborhoods(level.sources.boxes, dim);
    Builder targets(*this, level);
    const auto is_taken = [&](const std::uint32_t i) {
      return targets.add_point(problem.targets[i], i,
                               [&](const Index &index) { return near.count(index) > 0; });
    };
    waiting.erase(std::remove_if(waiting.begin(), waiting.end(), is_taken), waiting.end());
    targets.add_children(finer.targets.boxes, parity);
    level.targets = std::move(targets).finish(slab_axis, finer.targets.boxes);
    for (LatticeBox &box : level.targets.boxes)
      box.links = std::move(near[box.index]);
    levels.push_back(std::move(level));
  }
}

Vec3 BoxTree::local(const TreeLevel &level, const LatticeBox::Index &box, const Vec3 &point) const {
  const auto side = static_cast<double>(box_steps);
  Vec3 result = position(level, point);
  for (unsigned int axis = 0; axis < 3; ++axis)
    result[axis] = std::clamp(result[axis] - side * static_cast<double>(box[axis]), 0., side);
  return result;
}

std::pair<Sizes, Sizes> BoxTree::block_of(const std::array<std::uint8_t, 3> &half) const {
  Sizes lower{0, 0, 0};
  Sizes upper{1, 1, 1};
  for (unsigned int axis = 0; axis < dim; ++axis) {
    lower[axis] = half[axis] * box_steps / 2;
    upper[axis] = lower[axis] + box_steps / 2 + window_width;
  }
  return {lower, upper};
}

} // namespace ibim::internal
