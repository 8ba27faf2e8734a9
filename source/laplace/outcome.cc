#include "laplace/outcome.h"

#include "base/machine.h"
#include "base/text.h"
#include "laplace/solvability.h"
#include "solver/refinement.h"

namespace ibim::internal {

Outcome::Outcome(std::shared_ptr<const Solution> solved, const Options &options)
    : solution(std::move(solved)), max_bytes(solution->comm().memory_limit(options.max_memory)) {
  const Rule &rule = *solution->boundary->rule;
  // The distance between bodies that are far apart is no measure of them.
  double largest = 0;
  for (const Grid &grid : rule.grids)
    largest = std::max(largest, grid.size);
  const double size = std::min(rule.bounds.longest_side(), 4 * largest);
  slack = rule.shape->domain.slack + (solution->side ? options.tolerance.value() * size : 0);
}

TargetOptions Outcome::target_options(const bool with_gradients) const {
  return {with_gradients, solution->side.value_or(Side::outside), slack,
          solution->side.has_value()};
}

PointPotentials Outcome::evaluate(const std::vector<Vec3> &points,
                                  const bool with_gradients) const {
  TargetSums sums(*solution->boundary, points, target_options(with_gradients), 1, max_bytes);
  return solution->induced(sums);
}

void Outcome::finish(const Report &given) {
  report = given;
  report.n_iterations = solution->n_iterations;
  if (solution->largest_value == 0)
    note_vanishing_data(report, solution->has_zero_data);
  const std::vector<double> &values = induced.values;
  const auto is_nan = [](const double value) { return std::isnan(value); };
  const auto first =
      static_cast<std::size_t>(std::find_if(values.begin(), values.end(), is_nan) - values.begin());
  const Communicator &comm = solution->comm();
  const auto n_wrong = comm.sum(std::count_if(values.begin(), values.end(), is_nan));
  if (const auto wrong =
          comm.first(first < values.size() ? std::optional((*targets)[first]) : std::nullopt))
    report.warnings.push_back(
        concat("The target ", point_text(*wrong, solution->boundary->dim()),
               n_wrong > 1 ? concat(" and ", n_wrong - 1, " more are ") : " is ",
               solution->side == Side::inside ? "outside" : "inside",
               " the shape, on the side that was not solved on, and no value is given there."));
}

double solver_accuracy(const Options &options, const bool with_gradients) {
  // A residual varies over some cells, and a gradient is measured against the shape's size.
  return std::max((with_gradients ? 0.01 : 0.1) * options.tolerance.value(), 1e-14);
}

std::string stall_warning(const double solver_error) {
  return concat(
      "The linear solver stalled at a relative error of about ", rounded(solver_error),
      ", as it does on a problem that is nearly singular or a shape that is not resolved.");
}

std::shared_ptr<const Outcome> solve_once(Solver &solver, const Problem &problem,
                                          const Options &options, const TargetList &targets) {
  if (options.progress)
    options.progress(concat("Solving on ", solver.boundary->rule->n_nodes, " nodes"));
  Report report = solver.boundary->rule->report();
  const Equation equation = problem(*solver.boundary, solver.topology);
  Solvability(options.tolerance.value()).check_once(solver, equation, report.warnings);
  const auto outcome =
      std::make_shared<Outcome>(std::make_shared<Solution>(solver.solve(
                                    equation, solver_accuracy(options, targets.with_gradients))),
                                options);
  report.converged = outcome->solution->solver_error <= options.tolerance.value();
  if (!report.converged)
    report.warnings.push_back(stall_warning(outcome->solution->solver_error));
  outcome->targets = std::make_shared<std::vector<Vec3>>(targets.points);
  outcome->induced = outcome->evaluate(targets.points, targets.with_gradients);
  outcome->finish(report);
  return outcome;
}

} // namespace ibim::internal
