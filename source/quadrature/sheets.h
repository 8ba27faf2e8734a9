#pragma once

#include "parallel/team.h"

namespace ibim::internal {

/// One connected piece of a tube.
struct Sheet {
  void include(const Sheet &other);

  std::size_t n_nodes = 0;
  bool is_clipped = false;    ///< It runs out of the domain.
  bool is_unfinished = false; ///< It was stopped at the limit on its nodes.
  std::optional<Vec3> gap;    ///< Near here a node has no closest point, as beside an edge.
};

/// Sheets that grow apart, and are united where they meet, on one rank or across two.
class Sheets {
public:
  /// The same sheet on this rank and on another.
  struct Bridge {
    unsigned int sheet;
    unsigned int other_rank;
    unsigned int other_sheet;
  };

  /// Starts one, and returns its number.
  unsigned int add();

  /// The lowest number of those that are united with this one.
  unsigned int root(unsigned int sheet) {
    while (parents[sheet] != sheet)
      sheet = parents[sheet] = parents[parents[sheet]];
    return sheet;
  }

  Sheet &operator[](const unsigned int sheet) { return list[root(sheet)]; }

  void unite(unsigned int a, unsigned int b);

  /// The sheets of all ranks that have nodes. Replaces each of `numbers` by its place among them.
  std::vector<Sheet> finish(const Team &team, std::vector<unsigned int> &numbers) &&;

  std::vector<Bridge> bridges;

private:
  std::vector<Sheet> list;
  std::vector<unsigned int> parents;
};

} // namespace ibim::internal
