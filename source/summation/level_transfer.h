#pragma once

#include "summation/box_tree.h"
#include "summation/dense.h"

namespace ibim::internal {

/// Moves sources up to a parent's lattice, as if they had been spread there, and potentials down.
/// A parent's lattice is the block that BoxTree::block_of() names.
template <typename Number>
class LevelTransfer {
public:
  explicit LevelTransfer(const Splitting &splitting);

  void add_to_parent(const LatticeBox &child, const Lattice<Number> &sources,
                     const Lattice<Number> &parent) const;
  void add_to_child(const Lattice<Number> &parent, const LatticeBox &child,
                    const Lattice<Number> &potential) const;

private:
  /// Adds the tensor product of three matrices, each with a row for each point of `from`.
  void add(const std::array<Matrix<const Number>, 3> &matrices, const Lattice<Number> &from,
           const Lattice<Number> &to) const;

  unsigned int dim;
  std::size_t n_fine;
  std::size_t n_coarse;
  std::vector<Number> by_fine;
  /// Its transpose, times the ratio of the levels' units of potential along one axis.
  std::vector<Number> by_coarse;
};

} // namespace ibim::internal
