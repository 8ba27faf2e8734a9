#include "laplace/polarization.h"

#include <ibim/base/exceptions.h>

#include "base/accumulate.h"
#include "base/text.h"
#include "kernels/laplace_kernel.h"
#include "laplace/dielectric_problem.h"
#include "laplace/floating_equation.h"
#include "solver/tuning.h"

namespace ibim::internal {
namespace {

/// The dipole moment of solution j along axis i. If the equation is stationary, its residual
/// corrects that. (doc/method_solver.md, eq. 25)
double dipole_moment(const Solutions &solutions, const Vec3 &origin, const unsigned int i,
                     const unsigned int j) {
  const Rule &rule = *solutions[j]->boundary->rule;
  const std::vector<double> &residual = solutions[j]->residual;
  const auto charge = [&](const unsigned int k, const std::size_t node) {
    return rule.weights[node] * solutions[k]->potentials[0].densities.single_layer[node];
  };
  return rule.comm().sum(accumulate(rule.size(), [&](const std::size_t node) {
    return std::array{charge(j, node) * (rule.nodes[node].point[i] - origin[i]) +
                      (residual.empty() ? 0 : charge(i, node) * residual[node])};
  })[0]);
}

double largest_entry(const Polarization::Matrix &matrix) {
  return std::max({max_norm(matrix[0]), max_norm(matrix[1]), max_norm(matrix[2])});
}

} // namespace

Incident uniform_field(const unsigned int dim, const Vec3 &field, const Vec3 &origin) {
  Incident incident{laplace_kernel(dim)};
  incident.field = [=](const std::vector<Vec3> &points, PointPotentials &potentials) {
    for (std::size_t i = 0; i < points.size(); ++i)
      potentials.values[i] = -dot(field, points[i] - origin);
    std::fill(potentials.gradients.begin(), potentials.gradients.end(), -1 * field);
  };
  return incident;
}

PolarizabilityGoal::PolarizabilityGoal(const double permittivity, const Options &options)
    : Goal(options) {
  if (!(permittivity >= 0))
    throw InvalidInput(concat("The permittivity is ", permittivity,
                              ". Give one that is not negative, or none for a conductor."));
  next.permittivity = permittivity;
  amplification_on_edges = permittivity == infinity ? tuning::series::energy_amplification
                                                    : tuning::series::flux_amplification;
}

Solutions PolarizabilityGoal::solve(Solver &solver, const Solutions &coarser) {
  const Rule &rule = *solver.boundary->rule;
  const unsigned int dim = rule.spacedim();
  solver.set_aside(dim + coarser.size());
  const Vec3 origin = rule.bounds.center();
  next.solutions.clear();
  for (unsigned int axis = 0; axis < dim; ++axis) {
    Vec3 field{};
    field[axis] = 1;
    const auto incident = std::make_shared<Incident>(uniform_field(dim, field, origin));
    std::unique_ptr<BoundaryEquation> equation;
    if (next.permittivity == infinity) {
      equation = std::make_unique<FloatingEquation>(solver.topology, *incident);
      equation->want_energy_only(coarser.empty() || coarser[axis]->largest_value == 0
                                     ? std::nullopt
                                     : std::optional(largest_entry(last.matrix) /
                                                     std::pow(coarser[axis]->largest_value, 2)));
    } else {
      equation = std::make_unique<DielectricEquation>(solver.topology, next.permittivity, incident);
      equation->leave_out_incident();
    }
    next.solutions.push_back(
        std::make_shared<Solution>(solver.solve(*equation, solver_accuracy(options, false),
                                                coarser.empty() ? nullptr : coarser[axis].get())));
  }

  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j <= i; ++j)
      next.matrix[i][j] = next.matrix[j][i] = (dipole_moment(next.solutions, origin, i, j) +
                                               dipole_moment(next.solutions, origin, j, i)) /
                                              2;

  next.displaced_volume = 0;
  for (unsigned int c = 0; c < rule.n_components(); ++c)
    if (solver.topology.nesting.parents[c] == solver.topology.unbounded())
      next.displaced_volume += solver.topology.components[c].volume;
  return next.solutions;
}

Comparison PolarizabilityGoal::take(const Solutions &solutions, const bool compare,
                                    const MemoryBudget & /*memory*/) {
  const Rule &rule = *solutions[0]->boundary->rule;
  const double scale = largest_entry(next.matrix);
  Comparison comparison;
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j <= i; ++j)
      comparison.quantities.push_back({next.matrix[i][j], scale});

  if (compare && scale > 0 && !has_error_series(rule)) {
    const Polarization::Matrix change{next.matrix[0] - last.matrix[0],
                                      next.matrix[1] - last.matrix[1],
                                      next.matrix[2] - last.matrix[2]};
    comparison.change = change_of_integrals(*last.solutions[0]->boundary->rule, rule,
                                            largest_entry(change) / scale);
  }
  matrices.add(next.matrix);
  last = next;
  return comparison;
}

std::shared_ptr<const Polarization> PolarizabilityGoal::finish(const Report &report) {
  last.matrix = {};
  for (std::size_t k = 0; k < extrapolation.size(); ++k)
    for (unsigned int i = 0; i < 3; ++i)
      last.matrix[i] = last.matrix[i] + extrapolation[k] * matrices[k][i];
  last.options = options;
  last.report = report;
  return std::make_shared<Polarization>(std::move(last));
}

} // namespace ibim::internal
