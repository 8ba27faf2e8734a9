#pragma once

#include "summation/sum.h"
#include "summation/window_shape.h"

namespace ibim::internal {

/**
 * The sum by way of sparse lattices on several levels, at a cost that follows the number of points.
 * Sources are spread to the finest lattice and carried up. On each level a short-ranged part of the
 * kernel (see Splitting) is convolved between boxes that touch. Potentials are carried down, and
 * interpolated. It works in single precision if the accuracy allows.
 *
 * @throws ResourceLimit, before the lattices are made, if they would not fit in `memory`.
 */
std::unique_ptr<Sum> make_multilevel_sum(const SumProblem &problem, MemoryBudget &memory);

/// The same with another window than the one that suits the accuracy.
std::unique_ptr<Sum> make_multilevel_sum(const SumProblem &problem, const WindowShape &window,
                                         MemoryBudget &memory);

/// For the set-up and so many applications, on one core.
double multilevel_seconds(const SumSize &size, unsigned int n_applications);

} // namespace ibim::internal
