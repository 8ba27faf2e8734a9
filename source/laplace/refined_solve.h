#pragma once

#include "laplace/outcome.h"
#include "solver/refinement.h"

namespace ibim::internal {

/// How solves are refined, if their error is `amplification` times that of a potential.
Strategy solve_strategy(const Shape &shape, double amplification);

/// Adds what a solver has left to the floor of `comparison`.
void note_solver_error(const Solution &solution, double tolerance, Comparison &comparison);

/// Solves on ever finer grids, each from the solutions on the last, until they agree at the
/// targets.
std::vector<std::shared_ptr<const Outcome>>
solve_to_tolerance(const std::shared_ptr<const Shape> &shape, const std::vector<Problem> &problems,
                   const Options &options, const Communicator &comm, const TargetList &targets);

} // namespace ibim::internal
