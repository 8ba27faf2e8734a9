#include "laplace/refined_solve.h"

#include "base/machine.h"
#include "laplace/solution_change.h"
#include "laplace/solvability.h"

namespace ibim::internal {
namespace {
/// Errors follow the size of the densities, which across a thin wall or a narrow gap far exceeds
/// that of the potential. The factors are from shells, and from Robin problems near Neumann's.
double amplification_of(const Equation &equation, const Solution &solution) {
  constexpr double usual_ratio = 10;
  const double size =
      std::max(solution.comm().max(max_norm(solution.unknowns)), 0.02 * equation.uncancelled_mean);
  return size > usual_ratio * solution.largest_value ? 3 * size / solution.largest_value : 1;
}

class Refinement {
public:
  Refinement(const std::vector<Problem> &problems, const Options &options, const TargetList &list)
      : problems(problems), options(options), list(list),
        targets(std::make_shared<std::vector<Vec3>>(list.points)),
        solvability(problems.size(), Solvability(options.tolerance.value())) {}

  Comparison solve_on(const std::shared_ptr<const Rule> &rule, const bool compare) {
    if (!compare)
      outcomes.clear();
    const double held =
        compare ? Boundary::bytes_per_node * static_cast<double>(boundary_of(0).size()) : 0;
    const double limit = rule->comm().memory_limit(options.max_memory);
    Comparison comparison;
    std::vector<Outcome> next = solve_all(rule, {limit, held}, comparison);
    evaluate(next, {limit, held + Boundary::bytes_per_node * static_cast<double>(rule->size())});
    for (std::size_t k = 0; k < outcomes.size(); ++k)
      comparison.change = larger(comparison.change, solution_change(outcomes[k], next[k], list));
    rule->comm().check();
    outcomes = std::move(next);
    return comparison;
  }

  std::vector<Outcome> outcomes;

private:
  const Boundary &boundary_of(const std::size_t k) const { return *outcomes[k].solution->boundary; }

  std::vector<Outcome> solve_all(const std::shared_ptr<const Rule> &rule,
                                 const MemoryBudget &memory, Comparison &comparison) {
    Solver solver(rule, memory);
    solver.set_aside(problems.size() + outcomes.size());
    std::vector<Outcome> next;
    for (std::size_t k = 0; k < problems.size(); ++k) {
      const Equation equation = problems[k](*solver.boundary, solver.topology);
      comparison.change = larger(comparison.change, solvability[k].check(solver, equation));
      next.emplace_back(std::make_shared<Solution>(
                            solver.solve(equation, solver_accuracy(options, list.with_gradients),
                                         outcomes.empty() ? nullptr : outcomes[k].solution.get())),
                        options);
      note_solver_error(*next[k].solution, options.tolerance.value(), comparison);
      comparison.amplification =
          std::max(comparison.amplification, amplification_of(equation, *next[k].solution));
      if (!outcomes.empty()) // So that the same targets are on the wrong side.
        next[k].slack = outcomes[k].slack;
    }
    return next;
  }

  void evaluate(std::vector<Outcome> &next, const MemoryBudget &memory) const {
    TargetSums sums(*next[0].solution->boundary, *targets,
                    next[0].target_options(list.with_gradients), next.size(), memory);
    for (Outcome &outcome : next) {
      outcome.targets = targets;
      outcome.induced = outcome.solution->induced(sums);
    }
  }

  const std::vector<Problem> &problems;
  const Options &options;
  const TargetList &list;
  const std::shared_ptr<const std::vector<Vec3>> targets;
  std::vector<Solvability> solvability;
};

} // namespace

Strategy solve_strategy(const Shape &shape, const double amplification) {
  // The limits are some seconds of work, and some minutes. Narrow gaps and thin walls amplify the
  // tube's error, so it may have to be far wider than the tolerance suggests.
  const bool is_3d = shape.spacedim() == 3;
  return {&Resolution::for_layer_potentials,
          1.15,
          1,
          3e-14,
          is_3d ? 3e5 : 2e4,
          is_3d ? 5e6 : 2e5,
          amplification,
          1e-3};
}

void note_solver_error(const Solution &solution, const double tolerance, Comparison &comparison) {
  // Up to this the floor is taken for rounding.
  constexpr double noise = 1e-12;
  if (std::isnan(solution.solver_error) || solution.solver_error > comparison.floor)
    comparison.floor = solution.solver_error;
  if (comparison.floor > std::max(noise, tolerance / 3))
    comparison.floor_reason = stall_warning(comparison.floor);
}

std::vector<std::shared_ptr<const Outcome>>
solve_to_tolerance(const std::shared_ptr<const Shape> &shape, const std::vector<Problem> &problems,
                   const Options &options, const Communicator &comm, const TargetList &targets) {
  if (problems.empty())
    return {};
  Refinement refinement(problems, options, targets);
  // With these, two grids suffice on a torus and an ellipsoid at most tolerances.
  const double on_boundary =
      std::clamp(std::pow(1.6, -std::log10(options.tolerance.value()) - 3.3), 1., 15.);
  const double amplification = targets.with_gradients  ? 30
                               : targets.is_everywhere ? on_boundary
                                                       : 1;
  const Report report = refine(
      shape, solve_strategy(*shape, amplification), options, comm,
      [&](const auto &rule, const bool compare) { return refinement.solve_on(rule, compare); });
  std::vector<std::shared_ptr<const Outcome>> result;
  for (Outcome &outcome : refinement.outcomes) {
    outcome.finish(report);
    result.push_back(std::make_shared<Outcome>(std::move(outcome)));
  }
  return result;
}

} // namespace ibim::internal
