#pragma once

#include "geometry/formula/split_formula.h"

#include <map>

namespace ibim::internal {

/// Collects the smooth formulas of a SplitFormula, and gives each a form that charts and series
/// suit.
class LeafTable {
public:
  using Id = ExpressionGraph::Id;

  LeafTable(ExpressionGraph &graph, const unsigned int dim) : graph(graph), dim(dim) {}

  /**
   * Where `id` is negative. Roots and squares are taken off it where the signs allow: a distance's
   * kink goes with `sqrt(a) < b`, which is `0 < b` and `a < b^2`; and `a^2 < 1` has the two sheets
   * of `-1 < a < 1`.
   */
  Boolean negative(Id id, bool is_switch);

  SplitFormula finish(const Boolean &set) const;

private:
  /// A sum of a constant and of multiples of nodes that are no such sums.
  struct LinearForm {
    std::map<Id, double> terms;
    double constant = 0;
  };

  LinearForm linear_form(Id root) const;

  /// Bounds on its values anywhere.
  Interval range_of(Id id) const;

  std::optional<Boolean> without_square(const LinearForm &form, bool is_switch);
  std::optional<Boolean> without_root(Id id, const LinearForm &form, bool is_switch);

  std::optional<Boolean> without_angle(const LinearForm &form, bool is_switch);
  Boolean simplified(Id id, bool is_switch);

  ExpressionGraph &graph;
  unsigned int dim;
  std::vector<std::pair<Id, bool>> leaves; ///< With whether each is only a switch.
  std::map<std::pair<Id, bool>, Boolean> known;
};

} // namespace ibim::internal
