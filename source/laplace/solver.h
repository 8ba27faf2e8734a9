#pragma once

#include "laplace/solution.h"
#include "potentials/boundary_sums.h"
#include "potentials/interpolation.h"

namespace ibim::internal {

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
  Solution solve(const Equation &equation, double accuracy, const Solution *coarser = nullptr);

  /// The most that the equation amplifies some smooth data with waves up to its unsafe wave
  /// number. It is without bound as the grid is refined if the problem is singular.
  double probe_amplification(const Equation &equation);

  MemoryBudget memory;
  const std::shared_ptr<const Boundary> boundary;
  const Topology topology;

private:
  /// Some unknowns, and what they give.
  struct Iterate;

  /// Takes memory for so many vectors of GMRES, unless an earlier cycle has.
  void reserve_basis(std::size_t n_vectors);
  Iterate evaluate(const Equation &equation, std::vector<double> unknowns, Accuracy accuracy_level);
  void add_hypersingular_fluxes(const Equation &equation, const Densities &densities,
                                Traces &traces);
  std::vector<double> start_from(const Solution *coarser, const Equation &equation);

  void finish(const Equation &equation, Iterate &&last, const std::vector<double> &first_values,
              Solution &solution) const;

  BoundarySums sums;
  std::size_t n_set_aside = 0;
  std::size_t n_basis_vectors;
  std::optional<TargetSums> own_nodes; ///< For the normal derivative of a double layer.
  std::optional<Side> own_nodes_side;
  std::optional<Interpolation> interpolation; ///< From the rule of the first coarser solution.
};

} // namespace ibim::internal
