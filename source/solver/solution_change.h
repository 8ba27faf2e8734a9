#pragma once

#include "solver/outcome.h"
#include "solver/refinement/refinement.h"

namespace ibim::internal {

/// Adds a solution's quantities to a comparison, and the change in what is wanted from the solution
/// on the grid before, if that is given.
void compare_outcomes(const Outcome *coarser, const Outcome &finer, Comparison &comparison);

} // namespace ibim::internal
