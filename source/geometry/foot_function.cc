#include "geometry/foot_function.h"

#include <ibim/base/exceptions.h>

#include "base/formula_parser.h"
#include "base/machine.h"
#include "base/program.h"
#include "base/text.h"

namespace ibim::internal {
namespace {

FootFunction::Batch batch_of(const Program &program) {
  return [program](const Foot *feet, const std::size_t n, double *values) {
    std::array<Column, 8> variables{};
    for (std::size_t i = 0; i < n; ++i) {
      for (unsigned int axis = 0; axis < 3; ++axis) {
        variables[axis][i] = feet[i].point[axis];
        variables[3 + axis][i] = feet[i].normal[axis];
      }
      variables[6][i] = feet[i].curvature;
      variables[7][i] = feet[i].gaussian_curvature;
    }
    Column result;
    program.evaluate(variables.data(), n, &result);
    std::copy_n(result.begin(), n, values);
  };
}

} // namespace

FootFunction::FootFunction(const unsigned int spacedim, Batch batch, const bool is_thread_safe)
    : spacedim(spacedim), batch(std::move(batch)), is_thread_safe(is_thread_safe) {}

FootFunction::FootFunction(const unsigned int spacedim, const double constant)
    : FootFunction(spacedim, {}, true) {
  batch = [constant](const Foot *, const std::size_t n, double *values) {
    std::fill_n(values, n, constant);
  };
  ExpressionGraph graph;
  const ExpressionGraph::Id root = graph.constant(constant);
  program = Program(graph, {root});
}

FootFunction::FootFunction(const unsigned int spacedim, std::vector<double> node_values)
    : spacedim(spacedim), is_thread_safe(true), node_values(std::move(node_values)) {}

FootFunction::FootFunction(const unsigned int spacedim, const std::string &formula)
    : FootFunction(spacedim, {}, true) {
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

std::vector<double> FootFunction::evaluate(const std::vector<Foot> &feet) const {
  if (!batch && node_values.size() != feet.size())
    throw InvalidInput(concat("There are ", node_values.size(), " values at the nodes, and ",
                              feet.size(),
                              " nodes. Such values serve only with the quadrature that they are "
                              "for: pass that, not the geometry."));
  if (!batch)
    return node_values;
  std::vector<double> values(feet.size());
  if (is_thread_safe)
    parallel_for(feet.size(), 64 * batch_size, [&](const std::size_t begin, const std::size_t end) {
      for (std::size_t i = begin; i < end; i += batch_size)
        batch(&feet[i], std::min(batch_size, end - i), &values[i]);
    });
  else
    batch(feet.data(), feet.size(), values.data());
  return values;
}

Interval FootFunction::enclose(const Box &box) const {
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

void FootFunction::require_finite(const double value, const Foot &foot,
                                  const std::string &name) const {
  if (!std::isfinite(value))
    throw InvalidInput(concat("The ", name, " is not finite at ", point_text(foot.point, spacedim),
                              ". Give a function that is defined on the whole shape."));
}

std::vector<double> FootFunction::operator()(const std::vector<Foot> &feet,
                                             const std::string &name) const {
  std::vector<double> values = evaluate(feet);
  for (std::size_t i = 0; i < feet.size(); ++i)
    require_finite(values[i], feet[i], name);
  return values;
}

} // namespace ibim::internal
