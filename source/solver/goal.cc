#include "solver/goal.h"

#include "base/append.h"
#include "base/text.h"
#include "solver/tuning.h"

namespace ibim::internal {
namespace {

Strategy solve_strategy(const Shape &shape, const Goal &goal) {
  using namespace tuning::solves;
  const bool is_3d = shape.spacedim() == 3;
  Strategy strategy;
  strategy.resolution = &Resolution::for_layer_potentials;
  strategy.least_ratio = least_ratio;
  strategy.safety = 1;
  strategy.feels_edges = goal.feels_edges;
  strategy.rounding = rounding;
  strategy.patient_nodes = is_3d ? patient_nodes_3d : patient_nodes_2d;
  strategy.max_nodes = is_3d ? max_nodes_3d : max_nodes_2d;
  strategy.amplification = goal.amplification;
  strategy.amplification_on_edges = goal.amplification_on_edges;
  strategy.amplification_if_smooth = goal.amplification_if_smooth;
  strategy.least_share = least_share;
  return strategy;
}

/// The worst of what the solver says of some solutions.
struct SolverRecord {
  explicit SolverRecord(const Solutions &solutions) {
    for (const std::shared_ptr<const Solution> &solution : solutions) {
      error = larger(error, solution->solver_error);
      amplification = std::max(amplification, solution->amplification);
      n_iterations = std::max(n_iterations, solution->n_iterations);
    }
  }

  std::string stall_warning() const {
    return concat(
        "The linear solver stalled at a relative error of about ", rounded(error),
        ", as it does on a problem that is nearly singular or a shape that is not resolved.");
  }

  double error = 0;
  double amplification = 0;
  unsigned int n_iterations = 0;
};

std::vector<double> local_errors_of(const Solutions &solutions) {
  std::vector<double> squares;
  for (const std::shared_ptr<const Solution> &solution : solutions) {
    squares.resize(std::max(squares.size(), solution->first_residual.size()));
    for (std::size_t i = 0; i < solution->first_residual.size(); ++i)
      squares[i] += std::pow(solution->first_residual[i], 2);
  }
  return squares;
}

double bytes_of(const Solutions &solutions) {
  return solutions.empty()
             ? 0
             : Boundary::bytes_per_node * static_cast<double>(solutions[0]->boundary->size());
}

/// The solver is gone when this returns, which leaves its memory to the goal.
Solutions solve_on(const std::shared_ptr<const Rule> &rule, Goal &goal, const Solutions &coarser,
                   const double limit) {
  Solver solver(rule, {limit, bytes_of(coarser)});
  return rule->comm().together([&] { return goal.solve(solver, coarser); });
}

Report completed(Report report, const Goal &goal, const Solutions &solutions) {
  report.n_iterations = SolverRecord(solutions).n_iterations;
  append(report.warnings, goal.warnings);
  return report;
}

} // namespace

double change_of_integrals(const Rule &coarser, const Rule &finer, const double change) {
  // The change is doubled for safety, unless the shape is under-resolved: the estimator then
  // applies a factor itself.
  const double margin = finer.unresolved_spot ? 1 : 2;
  return margin * std::max(change, std::abs(coarser.measure / finer.measure - 1) / 2);
}

double solver_accuracy(const Options &options, const bool with_gradients) {
  const double share = with_gradients ? tuning::solver_share_for_gradients : tuning::solver_share;
  return std::max(share * options.tolerance.value(), tuning::least_residual);
}

Report solve_to_tolerance(Goal &goal, const std::shared_ptr<const Shape> &shape,
                          const Communicator &comm) {
  const double limit = comm.memory_limit(goal.options.max_memory);
  Solutions last;
  const auto compute = [&](const std::shared_ptr<const Rule> &rule, const bool compare) {
    if (!compare)
      last.clear();
    Solutions next = solve_on(rule, goal, last, limit);
    Comparison comparison = goal.take(next, compare, {limit, bytes_of(last) + bytes_of(next)});
    last = std::move(next);

    const SolverRecord record(last);
    comparison.floor = goal.solver_sensitivity * record.error;
    comparison.amplification = goal.known_amplification.value_or(record.amplification);
    comparison.local_errors = local_errors_of(last);
    if (comparison.floor > std::max(tuning::rounding_stall, goal.options.tolerance.value() / 3))
      comparison.floor_reason = record.stall_warning();
    return comparison;
  };
  const std::shared_ptr<const Shape> united = shape->united();
  Refined refined = refine(united ? united : shape, solve_strategy(*shape, goal), goal.needs(comm),
                           goal.options, comm, compute);
  goal.extrapolation = std::move(refined.extrapolation);
  return completed(std::move(refined.report), goal, last);
}

Report solve_once(Goal &goal, Solver &solver) {
  const Rule &rule = *solver.boundary->rule;
  if (goal.options.progress)
    goal.options.progress(concat("Solving on ", rule.n_nodes, " nodes"));
  goal.is_on_one_grid = true;
  const Solutions solutions = goal.solve(solver, {});
  goal.take(solutions, false, rule.comm().memory_limit(goal.options.max_memory));

  Report report = completed(rule.report(), goal, solutions);
  const SolverRecord record(solutions);
  report.converged = record.error <= goal.options.tolerance.value();
  if (!report.converged)
    report.warnings.push_back(record.stall_warning());
  return report;
}

} // namespace ibim::internal
