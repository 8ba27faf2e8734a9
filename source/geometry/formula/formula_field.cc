#include "geometry/formula/formula_field.h"

#include "base/formulas/formula_parser.h"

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
  find_form(graph, expression.second);
  std::vector<ExpressionGraph::Id> jet{expression.second};
  for (unsigned int axis = 0; axis < 3; ++axis)
    jet.push_back(graph.derivative(jet[0], axis));
  for (const auto &[first, second] : Jets::pairs)
    jet.push_back(graph.derivative(jet[1 + first], second));
  value_program = Program(graph, {jet[0]});
  slope_program = Program(graph, {jet[0], jet[1], jet[2], jet[3]});
  jet_program = Program(graph, jet);
}

void FormulaField::find_form(const ExpressionGraph &graph, const ExpressionGraph::Id root) {
  constexpr unsigned int cubic = 3;
  std::vector<ExpressionGraph::Id> radicands;
  for (const ExpressionGraph::Id id : graph.dependencies({root})) {
    has_kinks = has_kinks || graph[id].op == Op::abs || graph[id].op >= Op::min;
    if (graph[id].op == Op::sqrt)
      radicands.push_back(graph[id].arguments[0]);
  }
  const unsigned int degree = radicands.size() <= 1 ? graph.degree(root, cubic) : cubic;
  is_linear = degree <= 1 && radicands.empty();
  is_quadratic = degree < cubic && (radicands.empty() || graph.degree(radicands[0], cubic) < cubic);
  if (is_quadratic && !radicands.empty())
    radicand = std::make_shared<FormulaField>(dim, graph.extract(radicands[0]));
}

void FormulaField::evaluate(const Points &points, const std::size_t n, double /*scale*/,
                            Jets &jets) const {
  jet_program.evaluate(points.data(), n, jets.columns.data());
}

void FormulaField::evaluate_slopes(const Points &points, const std::size_t n, Jets &jets) const {
  slope_program.evaluate(points.data(), n, jets.columns.data());
}

Interval FormulaField::enclose_value(const Box &box) const {
  Interval value;
  value_program.enclose(sides_of(box).data(), &value);
  return value;
}

std::array<Interval, 3> FormulaField::enclose_gradient(const Box &box) const {
  std::array<Interval, 4> bounds;
  slope_program.enclose(sides_of(box).data(), bounds.data());
  return {bounds[1], bounds[2], bounds[3]};
}

std::array<Interval, 3> FormulaField::enclose_gradient_closely(const Box &box) const {
  std::array<Interval, std::tuple_size_v<decltype(Jets::columns)>> jet;
  jet_program.enclose(sides_of(box).data(), jet.data());
  std::array<Interval, 3> gradient{jet[1], jet[2], jet[3]};
  if (has_kinks || !std::all_of(jet.begin(), jet.end(), std::mem_fn(&Interval::continuous)))
    return gradient;
  Vec3 changes{};
  for (unsigned int pair = 0; pair < Jets::pairs.size(); ++pair) {
    const auto [a, b] = Jets::pairs[pair];
    changes[a] += jet[4 + pair].magnitude() * box.extent()[b] / 2;
    changes[b] += a == b ? 0 : jet[4 + pair].magnitude() * box.extent()[a] / 2;
  }
  const std::array<Interval, 3> center = enclose_gradient({box.center(), box.center()});
  for (unsigned int axis = 0; axis < dim; ++axis) {
    gradient[axis].low = std::max(gradient[axis].low, center[axis].low - changes[axis]);
    gradient[axis].high = std::min(gradient[axis].high, center[axis].high + changes[axis]);
  }
  return gradient;
}

Interval FormulaField::enclose_by_slopes(const Box &box,
                                         const std::array<Interval, 3> &gradient) const {
  double largest_change = 0;
  for (unsigned int axis = 0; axis < dim; ++axis)
    largest_change += gradient[axis].magnitude() * box.extent()[axis] / 2;
  const Interval center = enclose_value({box.center(), box.center()});
  return {center.low - largest_change, center.high + largest_change};
}

bool FormulaField::may_vanish(const Box &box, std::array<Interval, 3> &gradient) const {
  const Interval value = enclose_value(box);
  if (!value.contains(0))
    return false;
  gradient = enclose_gradient(box);
  if (!value.continuous)
    return true;
  const Interval sharper = enclose_by_slopes(box, gradient);
  return !(sharper.low > 0 || sharper.high < 0);
}

std::optional<bool> FormulaField::is_negative_in(const Box &box) const {
  Interval value = enclose_value(box);
  if (value.empty() || value.low >= 0)
    return false;
  if (value.continuous && value.contains(0) && !is_linear)
    value = enclose_by_slopes(box, enclose_gradient(box));
  if (value.low > 0)
    return false;
  return value.high < 0 && (value.continuous || seems_defined_in(box)) ? std::optional(true)
                                                                       : std::nullopt;
}

bool FormulaField::seems_defined_in(const Box &box) const {
  if (enclose_value(box).continuous)
    return true;
  for (unsigned int corner = 0; corner < 1U << dim; ++corner) {
    Vec3 point{};
    for (unsigned int axis = 0; axis < dim; ++axis)
      point[axis] = ((corner >> axis & 1) != 0 ? box.upper : box.lower)[axis];
    if (enclose_value({point, point}).empty())
      return false;
  }
  return true;
}

double FormulaField::rounding_at(const Vec3 &point) const {
  const Interval value = enclose_value({point, point});
  return value.low <= value.high && value.magnitude() < infinity ? value.high - value.low : 0;
}

} // namespace ibim::internal
