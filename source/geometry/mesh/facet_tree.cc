#include "geometry/mesh/facet_tree.h"

#include "base/interrupts.h"

namespace ibim::internal {
namespace {

/// Triangles are slivers if the squares on their longest sides have this many times their area.
/// Their boxes then overlap about as many others.
constexpr double sliver_ratio = 40;

/// An oriented box is no tighter if the branch is this many times as large as its longest side.
constexpr double largest_oriented_branch = 8;

/// A search for pairs gives up after so many, and so many more for each triangle. That takes under
/// a minute. An ordinary mesh has ten for each triangle.
constexpr double most_pairs = 1e8;
constexpr double most_pairs_per_triangle = 200;

} // namespace

/// Of the triangles of a branch.
struct FacetTree::Sizes {
  void include(const Sizes &other) {
    area += other.area;
    squares += other.squares;
    if (other.largest_square >= largest_square) {
      largest_square = other.largest_square;
      longest_triangle = other.longest_triangle;
    }
  }

  double area = 0;
  double squares = 0; ///< On their longest sides.
  double largest_square = 0;
  std::uint32_t longest_triangle = 0;
};

FacetTree::FacetTree(Mesh given)
    : mesh(std::move(given)),
      tree(mesh.size(), [&](const std::size_t i) { return mesh.facet(i).bounds(); }),
      box_numbers(tree.branches().size(), no_box) {
  add_oriented_boxes(0);
}

std::size_t FacetTree::bytes() const {
  const auto of = [](const auto &vector) { return vector.size() * sizeof(vector[0]); };
  return of(mesh.vertices) + of(mesh.triangles) + of(mesh.components) + of(tree.items()) +
         of(tree.branches()) + of(boxes) + of(box_numbers);
}

FacetTree::Sizes FacetTree::add_oriented_boxes(const std::uint32_t number) {
  const BoundsTree::Branch &branch = tree.branches()[number];
  Sizes sizes;
  if (tree.is_leaf(number))
    for (std::uint32_t k = branch.begin; k < branch.end; ++k) {
      const Facet facet = mesh.facet(tree.items()[k].number);
      Sizes own;
      own.area = norm(facet.area());
      own.squares = own.largest_square = norm_square(facet.longest_side());
      own.longest_triangle = tree.items()[k].number;
      sizes.include(own);
    }
  else
    for (const std::uint32_t child : tree.children(number))
      sizes.include(add_oriented_boxes(child));

  if (sizes.squares > sliver_ratio * sizes.area &&
      branch.bounds.longest_side() < largest_oriented_branch * std::sqrt(sizes.largest_square)) {
    box_numbers[number] = boxes.size();
    OrientedBox &box = boxes.emplace_back(mesh.facet(sizes.longest_triangle));
    for (std::uint32_t k = branch.begin; k < branch.end; ++k)
      for (const Vec3 &corner : mesh.facet(tree.items()[k].number))
        box.include(corner);
  }
  return sizes;
}

/// Descends the tree against itself.
class FacetTree::PairSearch {
public:
  PairSearch(const FacetTree &facets, const std::vector<std::uint64_t> &labels, const double reach,
             const PairVisitor &visit)
      : pairs_left(most_pairs + most_pairs_per_triangle * static_cast<double>(labels.size())),
        facets(facets), tree(facets.tree), reach(reach), visit(visit), item_labels(labels.size()),
        branch_labels(tree.branches().size()) {
    for (std::size_t k = 0; k < labels.size(); ++k)
      item_labels[k] = labels[tree.items()[k].number];
    for (std::size_t i = 0; i < branch_labels.size(); ++i) {
      const auto first = item_labels.begin() + tree.branches()[i].begin;
      const auto last = item_labels.begin() + tree.branches()[i].end;
      branch_labels[i] = std::equal(first + 1, last, first) ? *first : mixed;
    }
  }

  void compare(const std::uint32_t a, const std::uint32_t b) {
    if (pairs_left < 0 || (branch_labels[a] == branch_labels[b] && branch_labels[a] != mixed) ||
        (a != b && !are_near(a, b)))
      return;
    if (tree.is_leaf(a) && tree.is_leaf(b))
      compare_leaves(tree.branches()[a], tree.branches()[b]);
    else if (a == b) {
      InterruptWatch::poll();
      const auto [first, second] = tree.children(a);
      compare(first, first);
      compare(first, second);
      compare(second, second);
    } else {
      const bool splits_a = n_items(a) > n_items(b);
      for (const std::uint32_t child : tree.children(splits_a ? a : b))
        compare(child, splits_a ? b : a);
    }
  }

  double pairs_left;

private:
  static constexpr std::uint64_t mixed = -1;

  std::uint32_t n_items(const std::uint32_t branch) const {
    return tree.branches()[branch].end - tree.branches()[branch].begin;
  }

  bool are_near(const Box &a, const Box &b) const {
    return std::max({a.lower[0] - b.upper[0], b.lower[0] - a.upper[0], a.lower[1] - b.upper[1],
                     b.lower[1] - a.upper[1], a.lower[2] - b.upper[2], b.lower[2] - a.upper[2]}) <=
           reach;
  }

  OrientedBox box_of(const std::uint32_t branch) const {
    const std::uint32_t number = facets.box_numbers[branch];
    return number == no_box ? OrientedBox(tree.branches()[branch].bounds) : facets.boxes[number];
  }

  bool are_near(const std::uint32_t a, const std::uint32_t b) const {
    return are_near(tree.branches()[a].bounds, tree.branches()[b].bounds) &&
           ((facets.box_numbers[a] == no_box && facets.box_numbers[b] == no_box) ||
            box_of(a).is_near(box_of(b), reach));
  }

  void compare_leaves(const BoundsTree::Branch &a, const BoundsTree::Branch &b) {
    const std::vector<BoundsTree::Item> &items = tree.items();
    for (std::uint32_t i = a.begin; i < a.end; ++i)
      if (are_near(items[i].bounds, b.bounds))
        for (std::uint32_t j = &a == &b ? i + 1 : b.begin; j < b.end; ++j)
          if (item_labels[i] != item_labels[j] && are_near(items[i].bounds, items[j].bounds)) {
            --pairs_left;
            visit(items[i].number, items[j].number);
          }
  }

  const FacetTree &facets;
  const BoundsTree &tree;
  double reach;
  const PairVisitor &visit;
  std::vector<std::uint64_t> item_labels;
  std::vector<std::uint64_t> branch_labels;
};

bool FacetTree::for_each_close_pair(const std::vector<std::uint64_t> &labels, const double reach,
                                    const PairVisitor &visit) const {
  PairSearch pairs(*this, labels, reach, visit);
  pairs.compare(0, 0);
  return pairs.pairs_left >= 0;
}

} // namespace ibim::internal
