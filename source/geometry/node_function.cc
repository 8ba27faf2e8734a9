#include "geometry/node_function.h"

#include <ibim/base/exceptions.h>

#include "base/formulas/formula_parser.h"
#include "base/formulas/program.h"
#include "base/machine.h"
#include "base/text.h"

namespace ibim::internal {
namespace {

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
    : NodeFunction(spacedim, {}, true) {
  const bool has_z = spacedim == 3;
  ExpressionGraph graph;
  const ExpressionGraph::Id root =
      parse_formula(formula,
                    {"x", "y", has_z ? "z" : "", "nx", "ny", has_z ? "nz" : "", "curvature",
                     has_z ? "gaussian_curvature" : ""},
                    graph);
  batch = batch_of(program.emplace(graph, std::vector{root}));
  for (const ExpressionGraph::Id id : graph.dependencies({root}))
    if (graph[id].op == Op::variable && graph[id].arguments[0] >= 3)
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
