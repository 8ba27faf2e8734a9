#pragma once

// What a caller has asked for, in the terms of the numerics.
#include <ibim/laplace/conditions.h>
#include <ibim/laplace/laplace_solution.h>

#include "solver/potential_goal.h"

namespace ibim::internal {

template <int dim>
std::unique_ptr<Problem> make_problem(const Options &options, Side side,
                                      const BoundaryCondition<dim> &condition);

/// @throws InvalidInput if a permittivity is not positive, or the formula cannot be read.
template <int dim>
std::unique_ptr<Problem> make_problem(const Options &options, const Dielectric<dim> &dielectric);

template <int dim>
TargetList to_target_list(const Communicator &comm, const Targets<dim> &targets);

} // namespace ibim::internal
