#include "solver/iteration.h"

#include "solver/krylov/gmres.h"
#include "solver/tuning.h"

namespace ibim::internal {
namespace {

/// With these the Euclidean norm of the rows is their root mean square by area.
Equation::Weights area_weights(const Rule &rule, const std::size_t n_rows) {
  std::vector<double> weights(n_rows);
  for (std::size_t i = 0; i < n_rows; ++i)
    weights[i] = std::sqrt(std::abs(rule.weights[i % rule.size()]) / rule.measure);
  return {weights, weights};
}

} // namespace

Iteration::Iteration(const Equation &equation, BoundarySums &sums, std::vector<double> start,
                     const double known_sensitivity)
    : sensitivity(
          equation.is_dirichlet ? 1 : std::max(known_sensitivity, tuning::least_flux_sensitivity)),
      equation(equation), sums(sums), comm(sums.boundary.comm()),
      weights(equation.counts_in_the_mean
                  ? area_weights(*sums.boundary.rule, equation.right_hand_side.size())
                  : equation.weights()),
      cycle_accuracy(sums.has_low_accuracy() ? Accuracy::low : Accuracy::full),
      now(evaluate(std::move(start))) {}

double Iteration::size_of(const std::vector<double> &residual) const {
  if (!equation.counts_in_the_mean)
    return equation.residual_size(residual);
  double sum = 0;
  for (std::size_t i = 0; i < residual.size(); ++i)
    sum += std::pow(weights.of_rows[i] * residual[i], 2);
  return std::sqrt(comm.sum(sum));
}

Iteration::Iterate Iteration::evaluate(std::vector<double> unknowns) const {
  Equation::Image image = equation.apply(sums, unknowns, Accuracy::full);
  for (std::size_t i = 0; i < image.rows.size(); ++i)
    image.rows[i] = equation.right_hand_side[i] - image.rows[i];
  const double size = size_of(image.rows);
  return {std::move(unknowns), std::move(image.traces), std::move(image.rows), size};
}

Iteration::Iterate Iteration::advanced(std::vector<double> step, const double reduction) const {
  std::optional<Equation::Image> image;
  if (cycle_accuracy == Accuracy::low && reduction > tuning::small_step_reduction)
    image = equation.apply(sums, step, Accuracy::low);
  const auto add = [](std::vector<double> &to, const std::vector<double> &from, const double sign) {
    std::transform(to.begin(), to.end(), from.begin(), to.begin(),
                   [=](const double a, const double b) { return b + sign * a; });
  };
  add(step, now.unknowns, 1);
  if (!image)
    return evaluate(std::move(step));

  add(image->rows, now.residual, -1);
  add(image->traces.values, now.traces.values, 1);
  add(image->traces.fluxes, now.traces.fluxes, 1);
  const double size = size_of(image->rows) + tuning::low_accuracy_reduction * now.residual_size;
  return {std::move(step), std::move(image->traces), std::move(image->rows), size};
}

double Iteration::target_for(const double accuracy) const {
  const double largest = comm.max(max_norm(equation.whole_traces(now.traces).values));
  return accuracy * (largest > 0 ? largest / sensitivity : now.residual_size);
}

std::vector<double> Iteration::cycle(const double reduction, const BasisCallback &before_vector) {

  const auto weighted = [&](std::vector<double> rows) {
    parallel_each(weights.of_rows.size(),
                  [&](const std::size_t i) { rows[i] *= weights.of_rows[i]; });
    return rows;
  };
  const auto unweighted = [&](std::vector<double> x) {
    parallel_each(weights.of_unknowns.size(),
                  [&](const std::size_t i) { x[i] /= weights.of_unknowns[i]; });
    return x;
  };

  std::vector<double> unit_residual = now.residual;
  for (double &entry : unit_residual)
    entry /= now.residual_size;
  std::size_t n_vectors = 0;
  const Operator matrix = [&](const std::vector<double> &x) {
    before_vector(++n_vectors);
    return weights.of_rows.empty()
               ? equation.apply(sums, x, cycle_accuracy).rows
               : weighted(equation.apply(sums, unweighted(x), cycle_accuracy).rows);
  };
  GmresResult step = gmres(comm, matrix, weighted(std::move(unit_residual)), reduction,
                           sums.boundary.rule->n_nodes <= tuning::most_nodes_for_long_cycles
                               ? tuning::iterations_per_long_cycle
                               : tuning::iterations_per_cycle);
  n_iterations += step.n_iterations;
  step.solution = unweighted(std::move(step.solution));
  for (double &entry : step.solution)
    entry *= now.residual_size;
  return std::move(step.solution);
}

void Iteration::update_sensitivity(const Iterate &next) {
  std::vector<double> changes = next.traces.values;
  for (std::size_t i = 0; i < changes.size(); ++i)
    changes[i] -= now.traces.values[i];
  const double change =
      equation.counts_in_the_mean ? size_of(changes) : comm.max(max_norm(changes));
  sensitivity = std::max(sensitivity, change / now.residual_size);
}

void Iteration::run(const double accuracy, const BasisCallback &before_vector) {
  // In a Dirichlet problem the residual is the error on the boundary. In any other, only lowering
  // the residual shows how far off the start was, so at least one cycle runs.
  const double first_target =
      now.residual_size * (equation.is_dirichlet ? 1 : tuning::revealing_reduction);
  for (bool is_stalled = false; !is_stalled && n_iterations < tuning::max_iterations;) {
    const double target = std::min(first_target, target_for(accuracy));
    if (!(now.residual_size > target))
      break;
    const double reduction = std::max(
        (equation.is_stationary || equation.counts_in_the_mean ? tuning::mean_over_mean
                                                               : tuning::mean_over_largest) *
            target / now.residual_size,
        cycle_accuracy == Accuracy::low ? tuning::low_accuracy_reduction : tuning::least_residual);
    Iterate next = advanced(cycle(reduction, before_vector), reduction);

    const bool has_halved = next.residual_size < now.residual_size / 2;
    if (!(next.residual_size < std::max(target, tuning::good_reduction * now.residual_size)))
      is_stalled = std::exchange(cycle_accuracy, Accuracy::full) == Accuracy::full && !has_halved;
    if (has_halved && !equation.is_dirichlet)
      update_sensitivity(next);
    now = std::move(next);
  }
}

} // namespace ibim::internal
