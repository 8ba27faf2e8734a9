#pragma once

#include "solver/refinement.h"
#include "solver/solver.h"

namespace ibim::internal {

/// What is wanted of some solves on one shape: potentials at targets, say, or capacitances. It
/// keeps that for the last rule.
class Goal {
public:
  explicit Goal(const Options &options) : options(options) {}
  Goal(const Goal &) = delete;
  Goal &operator=(const Goal &) = delete;
  virtual ~Goal() = default;

  /// Solves on the solver's rule.
  /// @param coarser What it gave on the rule before, to start from. There may be none.
  virtual Solutions solve(Solver &solver, const Solutions &coarser) = 0;

  /// Takes what is wanted from the last solve()'s solutions. If it throws, it keeps what it had.
  /// @returns the change from what it had, in the terms of the tolerance, if that is to be
  /// compared.
  virtual double take(const Solutions &solutions, bool compare, const MemoryBudget &memory) = 0;

  const Options &options;

  /// The error in what is wanted is expected to be this many times that of a potential far off.
  double amplification = 1;

  bool is_on_one_grid = false;
  std::vector<std::string> warnings; ///< For the report.

protected:
  /// For Solver::solve().
  double solver_accuracy(bool with_gradients) const;
};

/// Solves on ever finer grids, each from the solutions on the last, until the goal is within its
/// tolerance.
Report solve_to_tolerance(Goal &goal, const std::shared_ptr<const Shape> &shape,
                          const Communicator &comm);

/// Solves on the solver's rule, with no estimate.
Report solve_once(Goal &goal, Solver &solver);

} // namespace ibim::internal
