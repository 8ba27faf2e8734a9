#pragma once

#include "geometry/closest_point.h"
#include "geometry/formula/split_formula.h"

namespace ibim::internal {

/// A function at a point. Where it is negative, the shape is kept.
struct CutValue {
  double value;
  Vec3 gradient;
};

/// Evaluates a smooth cut at `n <= batch_size` points of a shape.
using Cut = std::function<void(const ClosestPoint *points, std::size_t n, CutValue *values)>;

/// The part of a shape to keep, as unions and intersections of smooth cuts. By default it is all.
struct Region {
  bool is_everything() const { return set.value() == true; }

  /// Keeps only what `other` keeps too.
  void intersect(const Region &other);

  /// The same in terms of formulas, if all cuts are such.
  std::optional<SplitFormula> as_formulas() const;

  std::vector<Cut> cuts;
  std::vector<std::shared_ptr<const FormulaField>> formulas; ///< For each cut, or null.
  Boolean set; ///< Its variable k is true where cut k is negative. It has no negation.
};

/// Where `cut` is negative.
Region region_of(Cut cut);

/// The region of split_condition().
Region parse_region(unsigned int spacedim, const std::string &formula);

} // namespace ibim::internal
