#pragma once

#include "base/formulas/program.h"
#include "geometry/field.h"

#include <memory>
#include <optional>
#include <string>

namespace ibim::internal {

/// A formula in x, y and z, with exact derivatives and bounds over boxes.
class FormulaField : public Field {
public:
  /// @throws InvalidInput if the formula cannot be read.
  FormulaField(unsigned int dim, const std::string &formula);

  /// From a node of a graph in x, y and z.
  FormulaField(unsigned int dim, std::pair<ExpressionGraph, ExpressionGraph::Id> expression);

  void evaluate(const Points &points, std::size_t n, double scale, Jets &jets) const override;

  /// Sets only the values and the gradients.
  void evaluate_slopes(const Points &points, std::size_t n, Jets &jets) const;

  Interval enclose_value(const Box &box) const;
  std::array<Interval, 3> enclose_gradient(const Box &box) const;

  /// Bounds that take the Hessian in too. They cost more, and are much the sharper on small boxes.
  std::array<Interval, 3> enclose_gradient_closely(const Box &box) const;

  /// False if it is proved to have no zero in `box`. If true, sets bounds on the gradient there.
  bool may_vanish(const Box &box, std::array<Interval, 3> &gradient) const;

  /// If it is proved to be negative throughout `box`, or nowhere in it: which.
  std::optional<bool> is_negative_in(const Box &box) const;

  /// Whether it is proved to be continuous in `box`, or else has a value at each corner. Intervals
  /// do not tell a gap from a jump, such as atan2 has.
  bool seems_defined_in(const Box &box) const;

  /// A bound on the rounding of its value.
  double rounding_at(const Vec3 &point) const;

  /// Whether it is a polynomial of degree two at most, in x, y, z and the root of `radicand`.
  bool is_quadratic = false;
  bool has_kinks = false; ///< Whether it has a min, a max, an abs or a comparison.
  bool is_linear = false; ///< In x, y and z alone.

  /// If it is quadratic and has a square root: what is under that, which is quadratic with no root.
  std::shared_ptr<const FormulaField> radicand;

private:
  void find_form(const ExpressionGraph &graph, ExpressionGraph::Id root);

  /// Bounds on the value by the mean value theorem, which are the sharper on small boxes.
  Interval enclose_by_slopes(const Box &box, const std::array<Interval, 3> &gradient) const;

  Program value_program;
  Program slope_program; ///< The value and the gradient.
  Program jet_program;
};

} // namespace ibim::internal
