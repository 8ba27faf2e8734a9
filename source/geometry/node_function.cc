#include "geometry/node_function.h"

#include <ibim/base/exceptions.h>

#include "base/formulas/formula_parser.h"
#include "base/formulas/program.h"
#include "base/machine.h"
#include "base/text.h"

namespace ibim::internal {
namespace {

using FormulaNode = ExpressionGraph::Id;

/// A formula has at most so many steep parts or seams. Those of a chain of `min` would take the
/// square of its length.
constexpr std::size_t most_formula_parts = 256;

std::pair<ExpressionGraph, FormulaNode> parse_node_formula(const unsigned int spacedim,
                                                           const std::string &formula) {
  const bool has_z = spacedim == 3;
  ExpressionGraph graph;
  const FormulaNode root = parse_formula(formula,
                                         {"x", "y", has_z ? "z" : "", "nx", "ny", has_z ? "nz" : "",
                                          "curvature", has_z ? "gaussian_curvature" : ""},
                                         graph);
  return {std::move(graph), root};
}

/// For each node, whether it or one that it depends on passes the test.
template <typename Test>
std::vector<bool> nodes_that_contain(const ExpressionGraph &graph, const Test &test) {
  std::vector<bool> contains(graph.size());
  for (FormulaNode id = 0; id < graph.size(); ++id) {
    contains[id] = test(graph[id]);
    for (unsigned int k = 0; k < arity(graph[id].op); ++k)
      contains[id] = contains[id] || contains[graph[id].arguments[k]];
  }
  return contains;
}

/// Whether it is a component of the normal, or a curvature.
bool is_geometric(const ExpressionGraph::Node &node) {
  return node.op == Op::variable && node.arguments[0] >= 3;
}

NodeFunction::Batch batch_of(const Program &program) {
  return [program](const ClosestPoint *projections, const std::size_t n, double *values) {
    std::array<Column, 8> variables{};
    for (std::size_t i = 0; i < n; ++i) {
      for (unsigned int axis = 0; axis < 3; ++axis) {
        variables[axis][i] = projections[i].point[axis];
        variables[3 + axis][i] = projections[i].normal[axis];
      }
      variables[6][i] = projections[i].curvature;
      variables[7][i] = projections[i].gaussian_curvature;
    }
    Column result;
    program.evaluate(variables.data(), n, &result);
    std::copy_n(result.begin(), n, values);
  };
}

} // namespace

NodeFunction::NodeFunction(const unsigned int spacedim, Batch batch, const bool is_thread_safe)
    : spacedim(spacedim), batch(std::move(batch)), is_thread_safe(is_thread_safe) {}

NodeFunction::NodeFunction(const unsigned int spacedim, const double constant)
    : NodeFunction(spacedim, {}, true) {
  batch = [constant](const ClosestPoint *, const std::size_t n, double *values) {
    std::fill_n(values, n, constant);
  };
  ExpressionGraph graph;
  const ExpressionGraph::Id root = graph.constant(constant);
  program = Program(graph, {root});
}

NodeFunction::NodeFunction(const unsigned int spacedim, std::vector<double> node_values)
    : spacedim(spacedim), is_thread_safe(true), node_values(std::move(node_values)) {}

NodeFunction::NodeFunction(const unsigned int spacedim, const std::string &formula)
    : NodeFunction(spacedim, parse_node_formula(spacedim, formula)) {}

NodeFunction::NodeFunction(const unsigned int spacedim, Expression given)
    : NodeFunction(spacedim, {}, true) {
  expression = std::move(given);
  const auto &[graph, root] = expression;
  batch = batch_of(program.emplace(graph, std::vector{root}));
  for (const ExpressionGraph::Id id : graph.dependencies({root}))
    if (is_geometric(graph[id]))
      (graph[id].arguments[0] < 6 ? uses_normal : uses_curvature) = true;
}

std::vector<double> NodeFunction::evaluate(const std::vector<ClosestPoint> &projections) const {
  if (!batch && node_values.size() != projections.size())
    throw InvalidInput(concat("There are ", node_values.size(), " values at the nodes, and ",
                              projections.size(),
                              " nodes. Such values serve only with the quadrature that they are "
                              "for: pass that, not the geometry."));
  if (!batch)
    return node_values;
  std::vector<double> values(projections.size());
  constexpr std::size_t nodes_per_task = 64 * batch_size;
  if (is_thread_safe)
    parallel_for(projections.size(), nodes_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   for (std::size_t i = begin; i < end; i += batch_size)
                     batch(&projections[i], std::min(batch_size, end - i), &values[i]);
                 });
  else
    batch(projections.data(), projections.size(), values.data());
  return values;
}

Interval NodeFunction::enclose(const Box &box) const {
  Interval result{-infinity, infinity, false};
  std::array<Interval, 8> variables;
  variables.fill(result);
  for (unsigned int axis = 0; axis < 3; ++axis) {
    variables[axis] = {box.lower[axis], box.upper[axis]};
    variables[3 + axis] = {-1, 1};
  }
  if (program)
    program->enclose(variables.data(), &result);
  return result;
}

std::vector<NodeFunction> NodeFunction::steep_parts() const {
  const ExpressionGraph &graph = expression.first;
  if (graph.size() == 0)
    return {};
  const auto is_steep = [&](const ExpressionGraph::Node &node) {
    constexpr std::array ops{Op::exp,   Op::log, Op::tan, Op::atan, Op::tanh,
                             Op::power, Op::min, Op::max, Op::less, Op::less_equal};
    return std::count(ops.begin(), ops.end(), node.op) > 0 ||
           (node.op == Op::divide && graph[node.arguments[1]].op != Op::constant);
  };
  const std::vector<bool> has_steep = nodes_that_contain(graph, is_steep);
  const std::vector<bool> has_geometry = nodes_that_contain(graph, is_geometric);
  std::vector<NodeFunction> parts;
  for (const FormulaNode id : graph.dependencies({expression.second})) {
    const ExpressionGraph::Node &node = graph[id];
    const bool is_product =
        node.op == Op::multiply && has_steep[node.arguments[0]] && has_steep[node.arguments[1]];
    if ((is_steep(node) || is_product) && !has_geometry[id] && parts.size() < most_formula_parts)
      parts.push_back(NodeFunction(spacedim, graph.extract(id)));
  }
  return parts;
}

Seams NodeFunction::seams() const {
  auto [graph, root] = expression;
  const std::vector<bool> has_geometry = nodes_that_contain(graph, is_geometric);
  std::vector<bool> is_reached(graph.size());
  Seams result;
  for (FormulaNode id = graph.size(); id-- > 0 && result.size() < most_formula_parts;) {
    if (id != root && !is_reached[id])
      continue;
    const auto [op, arguments, value] = graph[id];
    const bool is_comparison = op == Op::less || op == Op::less_equal;
    // What is compared may have kinks of its own, but the data have none there.
    for (unsigned int k = 0; k < arity(op) && !is_comparison; ++k)
      is_reached[arguments[k]] = true;
    if ((is_comparison || op == Op::min || op == Op::max || op == Op::abs) && !has_geometry[id])
      result.push_back(split_node(
          spacedim,
          graph.extract(op == Op::abs ? arguments[0]
                                      : graph.apply(Op::subtract, arguments[0], arguments[1]))));
  }
  return result;
}

void NodeFunction::require_finite(const double value, const ClosestPoint &projection,
                                  const std::string &name) const {
  if (!std::isfinite(value))
    throw InvalidInput(concat("The ", name, " is not finite at ",
                              point_text(projection.point, spacedim),
                              ". Give a function that is defined on the whole shape."));
}

std::vector<double> NodeFunction::operator()(const std::vector<ClosestPoint> &projections,
                                             const std::string &name) const {
  std::vector<double> values = evaluate(projections);
  for (std::size_t i = 0; i < projections.size(); ++i)
    require_finite(values[i], projections[i], name);
  return values;
}

} // namespace ibim::internal
