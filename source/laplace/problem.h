#pragma once

#include <ibim/laplace/conditions.h>

#include "laplace/equation.h"

namespace ibim::internal {

template <int dim>
Problem make_problem(Side side, const BoundaryCondition<dim> &condition);

/// @throws InvalidInput if a permittivity is not positive, or the formula cannot be read.
template <int dim>
Problem make_problem(const Dielectric<dim> &dielectric);

} // namespace ibim::internal
