#include "summation/box_tree.h"

#include <numeric>
#include <unordered_map>

namespace ibim::internal {
namespace {

using Index = LatticeBox::Index;

/// The box of the next level that holds this one, and in which half.
std::pair<Index, std::array<std::uint8_t, 3>> parent_of(const Index &child, const Index &parity) {
  Index index;
  std::array<std::uint8_t, 3> half;
  for (unsigned int axis = 0; axis < 3; ++axis) {
    half[axis] = (child[axis] + parity[axis]) & 1;
    index[axis] = (child[axis] + parity[axis] - half[axis]) / 2;
  }
  return {index, half};
}

constexpr std::uint32_t no_parent = -1;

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
  Builder(const BoxTree &tree, const TreeLevel &level, const bool are_sources)
      : tree(tree), level(level), are_sources(are_sources) {}

  /// Takes the point if `accepts` its box.
  template <typename Test>
  bool add_point(const Vec3 &point, const std::uint32_t number, const Test &accepts) {
    const Vec3 position = (1. / tree.box_steps) * tree.position(level, point);
    constexpr double largest_index = 1e15; // Up to here a double holds every whole number.
    if (max_norm(position) > largest_index)
      return false;
    Index index;
    std::transform(position.begin(), position.end(), index.begin(),
                   [](const double x) { return static_cast<std::int64_t>(std::floor(x)); });
    if (members.empty() || boxes[members.back().box].index != index) {
      if (!accepts(index))
        return false;
      members.push_back({box_at(index, false), number});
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

  /// Takes a child if `accepts` its parent.
  template <typename Test>
  void add_children(std::vector<LatticeBox> &children, const Index &parity, const Test &accepts) {
    for (LatticeBox &child : children) {
      const auto [index, half] = parent_of(child.index, parity);
      child.half = half;
      child.parent = accepts(index) ? box_at(index, are_sources) : no_parent;
      if (const auto [lower, upper] = tree.block_of(half); child.parent != no_parent)
        cover(boxes[child.parent], lower, upper);
    }
  }

  /// Sorts the boxes, and tells `children` of it.
  Boxes finish(const unsigned int slab_axis, std::vector<LatticeBox> &children) && {
    std::vector<std::uint32_t> order(boxes.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](const std::uint32_t a, const std::uint32_t b) {
      return std::tie(boxes[a].index[slab_axis], boxes[a].index, a) <
             std::tie(boxes[b].index[slab_axis], boxes[b].index, b);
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
      child.parent = child.parent == no_parent ? no_parent : place[child.parent];
    return result;
  }

private:
  struct Member {
    std::uint32_t box;
    std::uint32_t point;
  };

  std::uint32_t box_at(const Index &index, const bool is_carried) {
    const auto [entry, is_new] = numbers[is_carried ? 1 : 0].try_emplace(index, boxes.size());
    if (is_new) {
      boxes.emplace_back().index = index;
      boxes.back().is_carried = is_carried;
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
  const bool are_sources;
  std::vector<LatticeBox> boxes;
  std::array<GridIndexMap<std::uint32_t>, 2> numbers;
  std::vector<Member> members;
};

namespace {

/// For each box that touches one of `sources`, which these are.
GridIndexMap<std::vector<std::uint32_t>> neighborhoods(const std::vector<LatticeBox> &sources,
                                                       const unsigned int dim) {
  GridIndexMap<std::vector<std::uint32_t>> result;
  for (std::uint32_t i = 0; i < sources.size(); ++i)
    for_each_touching(sources[i].index, dim,
                      [&](const Index &index) { result[index].push_back(i); });
  return result;
}

} // namespace

BoxTree::BoxTree(const SumProblem &problem, const Splitting &splitting)
    : partition(problem.partition), dim(problem.kernel.dim), box_steps(splitting.box_steps),
      window_width(splitting.window.width) {
  const Communicator &comm = partition.comm;
  const Box source_bounds = bounds_of(problem.sources);
  const Box target_bounds = bounds_of(problem.targets);
  const std::vector<Box> all_target_bounds = comm.gather<Box>({&target_bounds, 1});
  anchor = comm.hull(source_bounds).lower;
  const unsigned int slab_axis = source_bounds.longest_axis();
  const Vec3 lowest = comm.hull(target_bounds).lower;

  std::vector<SourceRange> ranges = problem.ranges;
  if (ranges.empty())
    ranges.push_back({0, problem.sources.size(), 0, {}});
  unsigned int last_octave = 0;
  for (const SourceRange &range : ranges)
    last_octave = std::max(last_octave, range.octave);

  std::vector<std::uint32_t> waiting(problem.targets.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  const auto any = [](const Index &) { return true; };
  const auto is_top = [](const Boxes &boxes) {
    return std::all_of(boxes.boxes.begin(), boxes.boxes.end(),
                       [](const LatticeBox &box) { return box.index == Index{}; });
  };

  // The boxes start two steps below the sources, since targets on the same shape reach a little
  // further and should not need boxes of their own for that.
  TreeLevel none{splitting.step / 2, {{2, 2, dim == 3 ? 2. : 0.}}};
  for (Index parity{}; levels.size() < last_octave + 2 ||
                       !comm.all(waiting.empty() && is_top(levels.back().sources) &&
                                 is_top(levels.back().targets));) {
    TreeLevel &finer = levels.empty() ? none : levels.back();
    TreeLevel level = level_above(finer, parity);

    Builder sources(*this, level, true);
    for (const SourceRange &range : ranges)
      for (std::uint32_t i = range.begin; range.octave == levels.size() && i < range.end; ++i)
        sources.add_point(problem.sources[i], i, any);
    sources.add_children(finer.sources.boxes, parity,
                         [&](const Index &index) { return owner(level, index) == comm.rank(); });
    level.sources = std::move(sources).finish(slab_axis, finer.sources.boxes);
    for (std::uint32_t i = 0; i < finer.sources.boxes.size(); ++i)
      if (const std::uint32_t parent = finer.sources.boxes[i].parent; parent != no_parent)
        level.sources.boxes[parent].links.push_back(i);

    // Along an axis on which some points lie below box zero, the next level's box zero extends
    // downwards. In the end it holds all points.
    Index next_parity{};
    for (unsigned int axis = 0; axis < dim; ++axis)
      next_parity[axis] = position(level, lowest)[axis] < 0 ? 1 : 0;
    level.n_own_sources = level.sources.boxes.size();
    if (!comm.is_alone())
      copy_sources(level, next_parity, all_target_bounds);

    auto near = neighborhoods(level.sources.boxes, dim);
    Builder targets(*this, level, false);
    const auto is_taken = [&](const std::uint32_t i) {
      return targets.add_point(problem.targets[i], i,
                               [&](const Index &index) { return near.count(index) > 0; });
    };
    waiting.erase(std::remove_if(waiting.begin(), waiting.end(), is_taken), waiting.end());
    targets.add_children(finer.targets.boxes, parity, any);
    level.targets = std::move(targets).finish(slab_axis, finer.targets.boxes);
    for (LatticeBox &box : level.targets.boxes)
      box.links = std::move(near[box.index]);
    levels.push_back(std::move(level));
    parity = next_parity;
  }
}

TreeLevel BoxTree::level_above(const TreeLevel &finer, const Index &parity) const {
  TreeLevel level{2 * finer.step, 0.5 * finer.shift};
  for (unsigned int axis = 0; axis < dim; ++axis)
    level.shift[axis] += 0.5 * static_cast<double>(parity[axis] * box_steps);
  return level;
}

unsigned int BoxTree::owner(const TreeLevel &level, const Index &box) const {
  Vec3 center{};
  for (unsigned int axis = 0; axis < dim; ++axis)
    center[axis] = (static_cast<double>(box[axis]) + 0.5) * static_cast<double>(box_steps);
  return partition.owner(anchor + level.step * (center - level.shift));
}

void BoxTree::copy_sources(TreeLevel &level, const Index &parity,
                           const std::vector<Box> &target_bounds) const {
  const auto side = static_cast<double>(box_steps);
  const TreeLevel above = level_above(level, parity);
  std::vector<LatticeBox> &boxes = level.sources.boxes;
  std::vector<Route::Parcel> parcels;
  for (std::uint32_t i = 0; i < boxes.size(); ++i) {
    // The boxes that touch it, and a little more against rounding.
    constexpr double reach = 1.001;
    Box around;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      around.lower[axis] = (static_cast<double>(boxes[i].index[axis]) - reach) * side;
      around.upper[axis] = around.lower[axis] + (1 + 2 * reach) * side;
    }
    const unsigned int heir = owner(above, parent_of(boxes[i].index, parity).first);
    for (unsigned int rank = 0; rank < target_bounds.size(); ++rank) {
      const Box targets{position(level, target_bounds[rank].lower),
                        position(level, target_bounds[rank].upper)};
      if (rank != partition.comm.rank() && (rank == heir || around.distance_square(targets) == 0))
        parcels.push_back({rank, i});
    }
  }

  struct Outline {
    bool is_carried;
    Index index;
    Sizes lower;
    Sizes upper;
  };
  const auto outline = [&](const std::size_t i) {
    return Outline{boxes[i].is_carried, boxes[i].index, boxes[i].lower, boxes[i].upper};
  };
  for (const Outline &copy : level.route.emplace(partition.comm, parcels).send(outline)) {
    LatticeBox &box = boxes.emplace_back();
    box.is_carried = copy.is_carried;
    box.index = copy.index;
    box.lower = copy.lower;
    box.upper = copy.upper;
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
