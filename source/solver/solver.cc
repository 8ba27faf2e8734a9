#include "solver/solver.h"

#include "base/text.h"
#include "solver/iteration.h"
#include "solver/refinement/refinement.h"
#include "solver/tuning.h"

namespace ibim::internal {
namespace {

/// The vectors at the nodes: of the equation, the iterates and the sums' arguments; of a Solution;
/// and of most cycles of GMRES.
constexpr std::size_t working_vectors = 24;
constexpr std::size_t vectors_in_solution = 4;
constexpr std::size_t usual_basis_vectors = 8;

MemoryBudget after_vectors(const Rule &rule, MemoryBudget memory) {
  const double bytes_per_node =
      Boundary::bytes_per_node + sizeof(double) * (working_vectors + usual_basis_vectors);
  memory.take(concat("A solve on ", rule.n_nodes, " nodes"),
              static_cast<double>(rule.size()) * bytes_per_node);
  return memory;
}

/// The potential that a single layer would have if its charges had one sign, over the one that it
/// has.
double cancellation_in(const Solution &solution) {
  const Rule &rule = *solution.boundary->rule;
  const std::vector<double> &density = solution.potentials[0].densities.single_layer;
  double magnitude = 0;
  for (std::size_t i = 0; i < rule.size(); ++i)
    magnitude += std::abs(rule.weights[i] * density[i]) /
                 std::pow(rule.scales[rule.components[i]].length / 2, rule.spacedim() - 2);
  return rule.comm().sum(magnitude) / full_angle(rule.spacedim()) /
         std::max(solution.largest_value, near_zero);
}

/// Errors follow the size of the layers, which across a thin wall or a narrow gap far exceeds that
/// of the potential.
double amplification_of(const Equation &equation, const Solution &solution,
                        const std::vector<double> &unknowns) {
  const Rule &rule = *solution.boundary->rule;
  if (equation.has_diagonal || has_error_series(rule)) {
    const double of_kind = equation.is_stationary ? tuning::series::energy_amplification
                           : equation.is_dirichlet || !has_error_series(rule)
                               ? 1
                               : tuning::series::flux_amplification;
    return of_kind * std::max(1., cancellation_in(solution) / tuning::usual_cancellation);
  }
  const double size = std::max(equation.unknowns_size(unknowns),
                               tuning::uncancelled_share * equation.uncancelled_size);
  return size > tuning::usual_density_ratio * solution.largest_value
             ? tuning::error_per_density * size / solution.largest_value
             : 1;
}

} // namespace

Solver::Solver(const std::shared_ptr<const Rule> &rule, const MemoryBudget &budget)
    : memory(after_vectors(*rule, budget)), boundary(std::make_shared<Boundary>(rule)),
      topology(*boundary), sums(*boundary, memory), n_basis_vectors(usual_basis_vectors) {}

void Solver::take_vectors(const std::string &subject, std::size_t &count,
                          const std::size_t wanted) {
  if (wanted > count)
    memory.take(subject, static_cast<double>((wanted - count) * boundary->size() * sizeof(double)));
  count = std::max(count, wanted);
}

void Solver::set_aside(const std::size_t n_solutions) {
  take_vectors(concat("A solve for ", n_solutions, " sets of data"), n_kept_vectors,
               n_solutions * vectors_in_solution);
}

std::vector<double> Solver::start_from(const Solution *coarser, const Equation &equation,
                                       const Start start) {
  if (coarser == nullptr)
    return std::vector<double>(equation.right_hand_side.size());
  // A start for an equation of the first kind need only be rough.
  const bool may_mix_sheets = start == Start::rough || coarser->has_lone_sheets ||
                              (equation.has_diagonal && boundary->is_low_order());
  if (!interpolation)
    interpolation.emplace(*coarser->boundary, *boundary, may_mix_sheets, memory);
  return equation.unknowns_like(*coarser, *interpolation);
}

Solution Solver::solve(const Equation &equation, const double accuracy, const Solution *coarser,
                       const Start start) {
  // Beside an edge the density is like no other grid's, and a close start from one saves less than
  // it costs.
  if (coarser != nullptr && (coarser->has_diagonal != equation.has_diagonal ||
                             (start == Start::close && boundary->rule->has_edges())))
    coarser = nullptr;
  // Nor is one of use where the data are zero, if only because the nodes have missed them.
  if (boundary->comm().max(max_norm(equation.right_hand_side)) == 0)
    coarser = nullptr;
  Iteration iteration(equation, sums, start_from(coarser, equation, start),
                      coarser != nullptr ? coarser->sensitivity : 0);
  std::vector<double> first_values;
  const bool shows_error = coarser != nullptr && start == Start::close;
  // Between levels an interpolation is too rough to show the coarser solution's error.
  if (shows_error && !boundary->rule->is_graded)
    first_values = equation.is_dirichlet ? iteration.traces().values
                                         : equation.whole_traces(iteration.traces()).values;
  Solution solution;
  if (shows_error && coarser->largest_value > 0)
    for (std::size_t i = 0; i < boundary->size(); ++i)
      solution.first_residual.push_back(static_cast<float>(
          iteration.residual()[i] * equation.row_unit(i) / coarser->largest_value));
  iteration.run(equation.is_stationary ? std::sqrt(accuracy) : accuracy,
                [&](const std::size_t n_vectors) {
                  take_vectors("A solve that takes many iterations", n_basis_vectors, n_vectors);
                });

  solution.boundary = boundary;
  solution.potentials = equation.potentials(iteration.unknowns());
  solution.traces = equation.whole_traces(iteration.traces());
  solution.largest_value = boundary->comm().max(max_norm(solution.traces.values));
  solution.correction = std::move(first_values);
  for (std::size_t i = 0; i < solution.correction.size(); ++i)
    solution.correction[i] = solution.traces.values[i] - solution.correction[i];

  solution.solver_error = iteration.error() == 0 ? 0 : iteration.error() / solution.largest_value;
  if (equation.is_stationary) {
    solution.solver_error *= solution.solver_error;
    solution.residual = iteration.residual();
  }
  solution.sensitivity = iteration.sensitivity;
  solution.n_iterations = iteration.n_iterations;
  solution.amplification = amplification_of(equation, solution, iteration.unknowns());
  solution.has_lone_sheets = sums.has_lone_sheets();
  solution.has_diagonal = equation.has_diagonal;
  solution.is_dirichlet = equation.is_dirichlet;
  solution.has_zero_data = equation.has_zero_data;
  return solution;
}

} // namespace ibim::internal
