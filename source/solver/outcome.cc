#include "solver/outcome.h"

#include "base/machine.h"
#include "base/text.h"

#include "solver/refinement/refinement.h"
#include "solver/tuning.h"

namespace ibim::internal {

namespace {

/// Adds `factor` times the difference of two potentials, where both have a value.
void add_difference(PointPotentials &to, const double factor, const PointPotentials &a,
                    const PointPotentials &b) {
  for (std::size_t i = 0; i < to.values.size(); ++i)
    if (std::isfinite(a.values[i] - b.values[i])) {
      to.values[i] += factor * (a.values[i] - b.values[i]);
      if (!to.gradients.empty())
        to.gradients[i] = to.gradients[i] + factor * (a.gradients[i] - b.gradients[i]);
    }
}

} // namespace

Outcome::Outcome(std::shared_ptr<const Solution> solved, const Options &options)
    : solution(std::move(solved)), max_bytes(solution->comm().memory_limit(options.max_memory)) {
  const Rule &rule = *solution->boundary->rule;
  const double size = std::min(rule.bounds.longest_side(),
                               tuning::solves::most_bodies_across * rule.largest_length());
  slack = rule.shape->domain.slack + (solution->side() ? options.tolerance.value() * size : 0);
}

TargetOptions Outcome::target_options(const bool with_gradients) const {
  return {with_gradients, solution->side().value_or(Side::outside), slack,
          solution->side().has_value()};
}

PointPotentials Outcome::evaluate(const std::vector<Vec3> &points,
                                  const bool with_gradients) const {
  const auto total = [&](const Solution &of) {
    return Evaluator(of, points, target_options(with_gradients), 1, max_bytes).total(of);
  };
  PointPotentials finest = total(*solution);
  if (corrections.empty())
    return finest;

  PointPotentials result = finest;
  for (const auto &[factor, coarser] : corrections)
    add_difference(result, factor, total(*coarser), finest);
  return result;
}

Outcome Outcome::without_incident() const {
  Outcome result = *this;
  result.solution = std::make_shared<Solution>(solution->without_incident());
  for (auto &[factor, coarser] : result.corrections)
    coarser = std::make_shared<Solution>(coarser->without_incident());
  return result;
}

void Outcome::extrapolate(const std::vector<double> &weights,
                          const std::vector<const Outcome *> &coarser) {
  const PointPotentials finest = induced;
  for (std::size_t k = 1; k < weights.size(); ++k) {
    corrections.emplace_back(weights[k], coarser[k - 1]->solution);
    add_difference(induced, weights[k], coarser[k - 1]->induced, finest);
  }
}

std::shared_ptr<const Outcome> outcome_without_estimate(Solution solution, const Options &options,
                                                        const bool has_converged) {
  const auto outcome =
      std::make_shared<Outcome>(std::make_shared<Solution>(std::move(solution)), options);
  outcome->report = outcome->solution->boundary->rule->report();
  outcome->report.converged = has_converged;
  return outcome;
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
          comm.first(first < values.size() ? std::optional(targets->points[first]) : std::nullopt))
    report.warnings.push_back(
        concat("The target ", point_text(*wrong, solution->boundary->dim()),
               n_wrong > 1 ? concat(" and ", n_wrong - 1, " more are ") : " is ",
               solution->side() == Side::inside ? "outside" : "inside",
               " the shape, on the side that was not solved on, and no value is given there."));
}

} // namespace ibim::internal
