#include "solver/solution.h"

namespace ibim::internal {
namespace {

void add_multiple(std::vector<double> &to, const double factor, const std::vector<double> &from) {
  to.resize(from.size());
  for (std::size_t i = 0; i < from.size(); ++i)
    to[i] += factor * from[i];
}

PointPotentials induced_by(const Potential &potential, TargetSums &sums,
                           const std::vector<Vec3> &targets) {
  PointPotentials result = sums(potential.densities);
  for (double &value : result.values)
    value += potential.constant;
  if (potential.held) {
    PointPotentials held(result.values.size(), !result.gradients.empty());
    potential.held->add(targets, held);
    add_multiple(result.values, -1, held.values);
    for (std::size_t i = 0; i < result.gradients.size(); ++i)
      result.gradients[i] = result.gradients[i] - held.gradients[i];
  }
  return result;
}

void add_multiple(Traces &to, const double factor, const Traces &from) {
  add_multiple(to.values, factor, from.values);
  if (!to.fluxes.empty())
    add_multiple(to.fluxes, factor, from.fluxes);
}

} // namespace

Solution Solution::without_incident() const {
  Solution result = *this;
  if (const std::shared_ptr<const Incident> &incident = potentials.back().incident)
    add_multiple(result.traces, -1, incident->traces(*boundary));
  for (Potential &potential : result.potentials)
    potential.incident = nullptr;
  return result;
}

Solution Solution::with_incident(const std::shared_ptr<const Incident> &incident) const {
  Solution result = *this;
  add_multiple(result.traces, 1, incident->traces(*boundary));
  for (Potential &potential : result.potentials)
    potential.incident = incident;
  return result;
}

std::vector<double> Solution::normal_derivatives(const double max_bytes) const {
  if (comm().any(!traces.fluxes.empty()))
    return traces.fluxes;
  const Potential &potential = potentials.back();
  const Side side = potential.side.value_or(Side::outside);
  std::vector<double> fluxes;
  if (comm().any(!potential.densities.double_layer.empty()))
    fluxes = flux_limits(*boundary, potential.kernel, potential.densities, side, max_bytes);
  else {
    // Unlike the limits at each node, this keeps the total flux beside an edge too.
    MemoryBudget memory(max_bytes);
    fluxes = BoundarySums(*boundary, memory)(potential.kernel, potential.densities, true).fluxes;
    add_multiple(fluxes, -0.5 * sign_of(side), potential.densities.single_layer);
  }
  if (potential.incident)
    add_multiple(fluxes, 1, potential.incident->traces(*boundary).fluxes);
  return fluxes;
}

Solution combine(const Solutions &solutions, const std::vector<double> &factors) {
  Solution sum;
  sum.boundary = solutions[0]->boundary;
  sum.has_lone_sheets = solutions[0]->has_lone_sheets;
  sum.has_diagonal = solutions[0]->has_diagonal;
  for (std::size_t p = 0; p < solutions[0]->potentials.size(); ++p) {
    Potential &potential = sum.potentials.emplace_back();
    for (std::size_t k = 0; k < solutions.size(); ++k) {
      const Potential &term = solutions[k]->potentials[p];
      potential.kernel = term.kernel;
      potential.side = term.side;
      add_multiple(potential.densities.single_layer, factors[k], term.densities.single_layer);
      add_multiple(potential.densities.double_layer, factors[k], term.densities.double_layer);
      potential.constant += factors[k] * term.constant;
    }
  }
  for (std::size_t k = 0; k < solutions.size(); ++k) {
    add_multiple(sum.traces.values, factors[k], solutions[k]->traces.values);
    add_multiple(sum.traces.fluxes, factors[k], solutions[k]->traces.fluxes);
  }
  sum.largest_value = sum.comm().max(max_norm(sum.traces.values));
  return sum;
}

Evaluator::Evaluator(const Solution &like, const std::vector<Vec3> &targets, TargetOptions options,
                     const unsigned int n_solutions, const MemoryBudget &memory)
    : targets(targets) {
  for (const Potential &potential : like.potentials) {
    options.side = potential.side.value_or(options.side);
    options.is_one_sided = options.is_one_sided || like.potentials.size() > 1;
    sums.emplace_back(*like.boundary, potential.kernel, targets, options, n_solutions, memory);
  }
}

PointPotentials Evaluator::induced(const Solution &solution) {
  return evaluate(solution, false);
}

PointPotentials Evaluator::total(const Solution &solution) {
  return evaluate(solution, true);
}

PointPotentials Evaluator::evaluate(const Solution &solution, const bool with_incident) {
  PointPotentials result = induced_by(solution.potentials.back(), sums.back(), targets);
  if (sums.size() > 1) {
    const PointPotentials inside = induced_by(solution.potentials[0], sums[0], targets);
    for (std::size_t i = 0; i < targets.size(); ++i)
      if (std::isnan(result.values[i])) {
        result.values[i] = inside.values[i];
        if (!result.gradients.empty())
          result.gradients[i] = inside.gradients[i];
      }
  }
  if (const std::shared_ptr<const Incident> &incident = solution.potentials[0].incident;
      with_incident && incident)
    incident->add(targets, result);
  return result;
}

} // namespace ibim::internal
