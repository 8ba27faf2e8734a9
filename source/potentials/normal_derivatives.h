#pragma once

#include "near_field/boundary.h"

namespace ibim::internal {

/// The normal derivative of both layers at their own nodes, as the limit from one side. See
/// BoundarySums::has_lone_sheets().
std::vector<double> normal_derivatives(const Boundary &boundary, const Densities &densities,
                                       Side side, bool has_lone_sheets, const MemoryBudget &memory);

} // namespace ibim::internal
