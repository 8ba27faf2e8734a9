#pragma once

#include "base/program.h"
#include "geometry/field.h"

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

  Interval enclose_value(const Box &box) const;
  /// False if it is proved to have no zero in `box`. If true, sets bounds on the gradient there.
  bool may_vanish(const Box &box, std::array<Interval, 3> &gradient) const;

private:
  Program value_program;
  Program gradient_program;
  Program jet_program;
};

} // namespace ibim::internal
