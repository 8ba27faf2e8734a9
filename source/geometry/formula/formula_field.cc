#include "geometry/formula/formula_field.h"

#include "base/formula_parser.h"

namespace ibim::internal {
namespace {

std::pair<ExpressionGraph, ExpressionGraph::Id> parsed(const unsigned int dim,
                                                       const std::string &formula) {
  ExpressionGraph graph;
  const ExpressionGraph::Id root = parse_formula(formula, {"x", "y", dim == 3 ? "z" : ""}, graph);
  return {std::move(graph), root};
}

std::array<Interval, 3> sides_of(const Box &box) {
  return {
      {{box.lower[0], box.upper[0]}, {box.lower[1], box.upper[1]}, {box.lower[2], box.upper[2]}}};
}

} // namespace

FormulaField::FormulaField(const unsigned int dim, const std::string &formula)
    : FormulaField(dim, parsed(dim, formula)) {}

FormulaField::FormulaField(const unsigned int dim,
                           std::pair<ExpressionGraph, ExpressionGraph::Id> expression)
    : Field(dim) {
  ExpressionGraph &graph = expression.first;
  std::vector<ExpressionGraph::Id> jet{expression.second};
  for (unsigned int axis = 0; axis < 3; ++axis)
    jet.push_back(graph.derivative(jet[0], axis));
  for (const auto &[first, second] : Jets::pairs)
    jet.push_back(graph.derivative(jet[1 + first], second));
  value_program = Program(graph, {jet[0]});
  gradient_program = Program(graph, {jet[1], jet[2], jet[3]});
  jet_program = Program(graph, jet);
}

void FormulaField::evaluate(const Points &points, const std::size_t n, double /*scale*/,
                            Jets &jets) const {
  jet_program.evaluate(points.data(), n, jets.columns.data());
}

Interval FormulaField::enclose_value(const Box &box) const {
  Interval value;
  value_program.enclose(sides_of(box).data(), &value);
  return value;
}

bool FormulaField::may_vanish(const Box &box, std::array<Interval, 3> &gradient) const {
  const Interval value = enclose_value(box);
  if (!value.contains(0))
    return false;
  gradient_program.enclose(sides_of(box).data(), gradient.data());
  if (!value.continuous)
    return true;
  // By the mean value theorem, which is the sharper bound on small boxes.
  double largest_change = 0;
  for (unsigned int axis = 0; axis < dim; ++axis)
    largest_change += gradient[axis].magnitude() * box.extent()[axis] / 2;
  const Interval center = enclose_value({box.center(), box.center()});
  return !(center.low > largest_change || center.high < -largest_change);
}

} // namespace ibim::internal
