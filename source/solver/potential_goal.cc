#include "solver/potential_goal.h"

#include "base/append.h"

#include "base/append.h"
#include "base/text.h"
#include "solver/solution_change.h"
#include "solver/tuning.h"

namespace ibim::internal {
namespace {

/// How much larger the error is on the boundary than far from it.
double expected_amplification(const TargetList &targets, const double tolerance) {
  using namespace tuning::boundary_error;
  if (targets.with_gradients)
    return of_gradients;
  const double digits = targets.is_everywhere ? -std::log10(tolerance) : 0;
  return std::clamp(std::pow(growth_per_digit, digits - digits_without_growth), 1.,
                    largest_of_values);
}

} // namespace

PotentialGoal::PotentialGoal(Problems problems, TargetList list, const Options &options)
    : Goal(options), problems(std::move(problems)),
      targets(std::make_shared<TargetList>(std::move(list))) {
  amplification = expected_amplification(*targets, options.tolerance.value());
}

Needs PotentialGoal::needs(const Communicator &comm) const {
  Needs result;
  for (const std::unique_ptr<Problem> &problem : problems) {
    problem->add_data(result);
    result.largest_radius = std::min(result.largest_radius,
                                     tuning::solves::radius_in_lengths * problem->decay_length());
  }
  const bool has_few =
      !targets->is_everywhere && comm.sum(targets->points.size()) <= tuning::grading::most_targets;
  result.extent = has_few ? Needs::Extent::targets : Needs::Extent::everywhere;
  if (has_few)
    result.targets = comm.gather<Vec3>(targets->points);
  return result;
}

Solutions PotentialGoal::solve(Solver &solver, const Solutions &coarser) {
  solver.set_aside(problems.size() + coarser.size());
  Solutions solutions;
  for (std::size_t k = 0; k < problems.size(); ++k) {
    const std::unique_ptr<Equation> equation = problems[k]->equation(solver);
    if (is_on_one_grid)
      append(warnings, problems[k]->doubts_on_one_grid(*solver.boundary));
    if (is_on_one_grid &&
        solver.boundary->delta_in_cells * solver.boundary->rule->coarsest_spacing() >
            problems[k]->decay_length())
      warnings.push_back(concat("The grid does not resolve the screening length of ",
                                rounded(problems[k]->decay_length()),
                                ". Give a spacing of less than a third of that."));
    solutions.push_back(std::make_shared<Solution>(
        solver.solve(*equation, solver_accuracy(options, targets->with_gradients),
                     coarser.empty() ? nullptr : coarser[k].get())));
  }
  return solutions;
}

Comparison PotentialGoal::take(const Solutions &solutions, const bool compare,
                               const MemoryBudget &memory) {
  std::vector<Outcome> next;
  for (std::size_t k = 0; k < solutions.size(); ++k) {
    next.emplace_back(solutions[k], options).targets = targets;
    if (compare) // So that the same targets are on the wrong side.
      next[k].slack = outcomes[0][k].slack;
  }
  {
    Evaluator evaluator(*solutions[0], targets->points,
                        next[0].target_options(targets->with_gradients), next.size(), memory);
    for (Outcome &outcome : next)
      outcome.induced = evaluator.induced(*outcome.solution);
  }

  Comparison comparison;
  for (std::size_t k = 0; k < next.size(); ++k) {
    compare_outcomes(compare ? &outcomes[0][k] : nullptr, next[k], comparison);
    comparison.doubt = larger(comparison.doubt, problems[k]->doubt());
  }
  solutions[0]->comm().check();
  outcomes.add(std::move(next),
               has_error_series(*solutions[0]->boundary->rule) ? SeriesEstimator::n_results : 1);
  return comparison;
}

std::vector<std::shared_ptr<const Outcome>> PotentialGoal::finish(const Report &report) {
  std::vector<std::shared_ptr<const Outcome>> result;
  for (std::size_t k = 0; k < problems.size(); ++k) {
    Outcome &outcome = outcomes[0][k];
    std::vector<const Outcome *> coarser;
    for (std::size_t age = 1; age < extrapolation.size(); ++age)
      coarser.push_back(&outcomes[age][k]);
    outcome.extrapolate(extrapolation, coarser);
    outcome.finish(report);
    result.push_back(std::make_shared<Outcome>(std::move(outcome)));
  }
  return result;
}

} // namespace ibim::internal
