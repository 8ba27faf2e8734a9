#include "solver/outcome.h"

#include "base/machine.h"
#include "base/text.h"

#include "solver/refinement.h"

namespace ibim::internal {

Outcome::Outcome(std::shared_ptr<const Solution> solved, const Options &options)
    : solution(std::move(solved)), max_bytes(solution->comm().memory_limit(options.max_memory)) {
  const Rule &rule = *solution->boundary->rule;
  // The distance between bodies that are far apart is no measure of them.
  constexpr double most_bodies_across = 4;
  const double size =
      std::min(rule.bounds.longest_side(), most_bodies_across * rule.largest_length());
  slack = rule.shape->domain.slack + (solution->side() ? options.tolerance.value() * size : 0);
}

TargetOptions Outcome::target_options(const bool with_gradients) const {
  return {with_gradients, solution->side().value_or(Side::outside), slack,
          solution->side().has_value()};
}

PointPotentials Outcome::evaluate(const std::vector<Vec3> &points,
                                  const bool with_gradients) const {
  return Evaluator(*solution, points, target_options(with_gradients), 1, max_bytes)
      .total(*solution);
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
