#pragma once

#include "base/grid_index.h"
#include "parallel/route.h"
#include "summation/lattice.h"
#include "summation/splitting.h"

#include <cstdint>
#include <vector>

namespace ibim::internal {

/// A box of one level, with a lattice that reaches half a window beyond it on each side.
struct LatticeBox {
  using Index = GridIndex;

  Index index;
  /// Of a source box: whether its sources are carried up from children, and not points of its own.
  bool is_carried = false;
  /// The block of its lattice that is in use.
  Sizes lower;
  Sizes upper;
  /// Its own points, in the level's order.
  std::size_t begin = 0;
  std::size_t end = 0;
  std::uint32_t parent = 0;
  std::array<std::uint8_t, 3> half{}; ///< Of the parent, along each axis.
  /// Of a source box, its children. Of a target box, the source boxes that it touches.
  std::vector<std::uint32_t> links;

  Sizes size() const { return {upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]}; }
};

/// The boxes on one level that hold sources, or those that hold targets.
struct Boxes {
  std::vector<LatticeBox> boxes; ///< Slab by slab, along the sources' longest axis.
  std::vector<std::uint32_t> points;
};

struct TreeLevel {
  double step;
  Vec3 shift; ///< Where the tree's anchor is, in steps from the corner of box zero.
  Boxes sources = {};
  Boxes targets = {};

  /// The source boxes after so many are copies from other ranks, which come by the route.
  std::size_t n_own_sources = 0;
  std::optional<Route> route = {};
};

/**
 * The boxes of the multilevel sum. Only those with points in them exist. A source belongs to the
 * level of its kernel's octave, and a target to the finest on which its box touches one with
 * sources. A place may have two source boxes, one of points and one of what its children carry up.
 * On the last level one box holds all.
 *
 * Each rank has boxes for its own points, so two may have the same one. A box of carried sources
 * belongs to the rank that owns its centre. Either kind is copied to the owner of
 * its parent, and to the ranks whose targets it may touch. Each rank has all the boxes above its
 * own targets.
 */
class BoxTree {
public:
  BoxTree(const SumProblem &problem, const Splitting &splitting);

  /// Where `point` is in its box, in steps from the box's corner.
  Vec3 local(const TreeLevel &level, const LatticeBox::Index &box, const Vec3 &point) const;

  /// The block of a parent's lattice that the child in this half of it is tied to.
  std::pair<Sizes, Sizes> block_of(const std::array<std::uint8_t, 3> &half) const;

  std::vector<TreeLevel> levels;

private:
  class Builder;

  TreeLevel level_above(const TreeLevel &finer, const LatticeBox::Index &parity) const;
  void copy_sources(TreeLevel &level, const LatticeBox::Index &parity,
                    const std::vector<Box> &target_bounds) const;
  unsigned int owner(const TreeLevel &level, const LatticeBox::Index &box) const;

  Vec3 position(const TreeLevel &level, const Vec3 &point) const {
    return (1 / level.step) * (point - anchor) + level.shift;
  }

  Partition partition;
  unsigned int dim;
  std::size_t box_steps;
  std::size_t window_width;
  Vec3 anchor;
};

} // namespace ibim::internal
