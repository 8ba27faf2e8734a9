#pragma once

#include "base/formulas/boolean.h"
#include "geometry/formula/formula_field.h"

#include <memory>

namespace ibim::internal {

/// A set of points, as a Boolean function of the signs of smooth formulas. Edges and corners stay
/// sharp in this form, where one formula made with min, max and abs has kinks.
struct SplitFormula {
  struct Leaf {
    std::shared_ptr<const FormulaField> field;
    /// Whether it only chooses between two branches of the formula, and does not bound the set.
    bool is_switch = false;
  };

  /// Takes in the leaves of another, and returns its set in terms of these.
  Boolean adopt(const SplitFormula &other);

  /// Takes in the leaves of some others, and returns the pieces into which they divide its set.
  std::vector<Boolean> divide(const std::vector<SplitFormula> &others);

  /// Whether a point is in the set, as far as rounding lets one tell.
  bool holds(const Vec3 &point) const;

  /// Whether a leaf is not smooth after all.
  bool has_kinks() const;

  std::vector<Leaf> leaves;
  Boolean set;             ///< Its variable k is true where leaf k is negative.
  bool is_unsplit = false; ///< Whether it has too many branches, and is one leaf.
};

/// Sets across whose boundaries some data jump or have a kink.
using Seams = std::vector<SplitFormula>;

/// A number for the piece that a point is in, with a bit for each seam.
unsigned int piece_at(const Seams &seams, const Vec3 &point);

/// Where a level set is negative.
SplitFormula split_level_set(unsigned int dim, const std::string &formula);

/// Where a formula is negative, or holds if it is made of comparisons: their product or min for
/// "and", and their sum or max for "or".
SplitFormula split_condition(unsigned int dim, const std::string &formula);

/// Where a node of a graph in x, y and z is negative.
SplitFormula split_node(unsigned int dim,
                        const std::pair<ExpressionGraph, ExpressionGraph::Id> &node);

} // namespace ibim::internal
