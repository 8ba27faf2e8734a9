#pragma once

#include "base/disjoint_sets.h"
#include "parallel/communicator.h"

namespace ibim::internal {

/// One connected piece of a tube.
struct TubeComponent {
  void include(const TubeComponent &other);

  std::size_t n_nodes = 0;
  bool is_clipped = false;    ///< It runs out of the domain.
  bool is_unfinished = false; ///< It was stopped at the limit on its nodes.
  std::optional<Vec3> gap;    ///< Near here a node has no closest point, as beside an edge.
};

/// TubeComponents that grow apart, and are united where they meet, on one rank or across two.
class TubeComponents {
public:
  /// The same component on this rank and on another.
  struct Bridge {
    unsigned int component;
    unsigned int other_rank;
    unsigned int other_component;
  };

  /// Starts one, and returns its number.
  unsigned int add();

  /// The lowest number of those that are united with this one.
  unsigned int root(const unsigned int component) { return sets.root(component); }

  TubeComponent &operator[](const unsigned int component) { return list[root(component)]; }

  void unite(unsigned int a, unsigned int b);

  /// The components of all ranks that have nodes. Replaces each of `numbers` by its place among
  /// them.
  std::vector<TubeComponent> finish(const Communicator &comm,
                                    std::vector<unsigned int> &numbers) &&;

  std::vector<Bridge> bridges;

private:
  std::vector<TubeComponent> list;
  DisjointSets sets;
};

} // namespace ibim::internal
