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

/// Whether it is a component of the normal, or a curvature.
bool is_geometric(const ExpressionGraph::Node &node) {
  return node.op == Op::variable && node.arguments[0] >= 3;
}

/// For each node, whether it depends on such a one.
std::vector<bool> nodes_with_geometry(const ExpressionGraph &graph) {
  std::vector<bool> has_geometry(graph.size());
  for (FormulaNode id = 0; id < graph.size(); ++id) {
    has_geometry[id] = is_geometric(graph[id]);
    for (unsigned int k = 0; k < arity(graph[id].op); ++k)
      has_geometry[id] = has_geometry[id] || has_geometry[graph[id].arguments[k]];
  }
  return has_geometry;
}

/// That of a node which is steep of itself.
std::optional<FormulaNode> own_guide(ExpressionGraph &graph, const FormulaNode id) {
  const auto [a, b, c] = graph[id].arguments;
  const auto unless_constant = [&](const FormulaNode node) {
    return graph[node].op == Op::constant ? std::nullopt : std::optional(node);
  };
  switch (graph[id].op) {
  case Op::exp:
  case Op::log:
  case Op::tan:
  case Op::atan:
  case Op::tanh: return a;
  case Op::power: return unless_constant(a).value_or(b);
  case Op::divide: return unless_constant(b);
  case Op::min:
  case Op::max:
  case Op::less:
  case Op::less_equal: return graph.apply(Op::subtract, b, a);
  default: return {};
  }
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

std::vector<SteepPart> NodeFunction::steep_parts() const {
  auto [graph, root] = expression;
  const std::vector<bool> has_geometry = nodes_with_geometry(graph);
  std::vector<std::optional<FormulaNode>> guides(graph.size());
  std::vector<SteepPart> parts;
  for (const FormulaNode id :
       graph.size() == 0 ? std::vector<FormulaNode>() : graph.dependencies({root})) {
    if (has_geometry[id] || parts.size() == most_formula_parts)
      continue;
    std::optional<FormulaNode> guide = own_guide(graph, id);
    guides[id] = guide;
    if (graph[id].op == Op::multiply) {
      // A product of exponentials or of comparisons is large only where both are.
      const std::optional<FormulaNode> first = guides[graph[id].arguments[0]];
      const std::optional<FormulaNode> second = guides[graph[id].arguments[1]];
      if (first && second)
        guide = graph.apply(Op::min, *first, *second);
      guides[id] = guide ? guide : first ? first : second;
    }
    if (guide)
      parts.push_back({{spacedim, graph.extract(id)}, {spacedim, graph.extract(*guide)}});
  }
  return parts;
}

Seams NodeFunction::seams() const {
  auto [graph, root] = expression;
  const std::vector<bool> has_geometry = nodes_with_geometry(graph);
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
