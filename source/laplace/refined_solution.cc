#include "laplace/refined_solution.h"

#include "base/machine.h"
#include "base/text.h"
#include "quadrature/refinement.h"

namespace ibim::internal {
namespace {

/// The share of the tolerance that is left to the linear solver.
constexpr double solver_share = 0.1;

double solver_accuracy(const Options &options) {
  return std::max(solver_share * options.tolerance.value(), 1e-14);
}

double relative(const double error, const DirichletSolution &solution) {
  return error == 0 ? 0 : error / solution.largest_value;
}

} // namespace

RefinedSolution solve_to_tolerance(const std::shared_ptr<const Shape> &shape, const Side side,
                                   const FootFunction &data, const Options &options,
                                   const Change &change) {
  // The limits are some seconds of work, and some minutes.
  const bool is_3d = shape->spacedim() == 3;
  const Strategy strategy{
      &Resolution::for_layer_potentials, 1.15, 1, 3e-14, is_3d ? 2e5 : 2e4, is_3d ? 3e6 : 2e5};
  std::shared_ptr<const DirichletSolution> last;
  Report report = refine(shape, strategy, options,
                         [&](const std::shared_ptr<const Rule> &rule, const bool compare) {
                           const auto next = std::make_shared<const DirichletSolution>(
                               rule, side, data, solver_accuracy(options),
                               memory_limit(options.max_memory), compare ? last.get() : nullptr);
                           const Comparison comparison{compare ? change(*last, *next) : 0,
                                                       relative(next->final_residual, *next)};
                           last = next;
                           return comparison;
                         });
  report.n_iterations = last->n_iterations;
  return {last, report};
}

RefinedSolution solve_on_rule(const std::shared_ptr<const Rule> &rule, const Side side,
                              const FootFunction &data, const Options &options) {
  if (options.progress)
    options.progress(concat("Solving on ", rule->size(), " nodes"));
  const auto solution = std::make_shared<const DirichletSolution>(
      rule, side, data, solver_accuracy(options), memory_limit(options.max_memory));
  Report report = rule->report();
  report.n_iterations = solution->n_iterations;
  if (const double residual = relative(solution->final_residual, *solution);
      !(residual <= options.tolerance.value()))
    report.warnings.push_back(
        concat("The linear solver stalled at a relative residual of ", rounded(residual), "."));
  return {solution, report};
}

double change_everywhere(const DirichletSolution &finer) {
  return relative(max_norm(finer.initial_residual), finer);
}

} // namespace ibim::internal
