#pragma once

#include "solver/outcome.h"

namespace ibim::internal {

/// The change in what is wanted, in the terms of the tolerance, from a solution to one on a finer
/// grid that started from it.
double solution_change(const Outcome &coarser, const Outcome &finer);

} // namespace ibim::internal
