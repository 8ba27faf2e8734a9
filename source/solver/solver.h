#pragma once

#include "solver/equation.h"
#include "solver/topology.h"

namespace ibim::internal {

/// How a coarser solution is carried to a rule. A close start shows that solution's error. A rough
/// one only saves iterations, and does so beside edges too.
enum class Start { close, rough };

/// Solves integral equations on one rule. They all share its sums.
class Solver {
public:
  /// @throws ResourceLimit if the work would not fit the budget.
  Solver(const std::shared_ptr<const Rule> &rule, const MemoryBudget &budget);

  /// @throws ResourceLimit if there is no room for the caller to keep so many solutions.
  void set_aside(std::size_t n_solutions);

  /**
   * Iterates until the error that is left is `accuracy` times the largest value, or stalls.
   * @param coarser If given, a solution on another rule, from which to start.
   */
  Solution solve(const Equation &equation, double accuracy, const Solution *coarser = nullptr,
                 Start start = Start::close);

  MemoryBudget memory;
  const std::shared_ptr<const Boundary> boundary;
  const Topology topology;
  BoundarySums sums;

private:
  std::vector<double> start_from(const Solution *coarser, const Equation &equation, Start start);

  /// Takes memory for so many more vectors at the nodes as `count` lacks of `wanted`.
  void take_vectors(const std::string &subject, std::size_t &count, std::size_t wanted);

  std::optional<Interpolation> interpolation; ///< From the rule of the first coarser solution.
  std::size_t n_kept_vectors = 0;
  std::size_t n_basis_vectors;
};

} // namespace ibim::internal
