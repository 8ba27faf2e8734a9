#pragma once

#include "quadrature/levels/levels.h"
#include "quadrature/make_rule.h"

namespace ibim::internal {

/// Adds the nodes of all levels to a rule: Gauss points if it has panels, and else closest points.
/// Each weight is multiplied by its level's share. On several ranks the nodes are then divided
/// anew, so that each has as many.
void add_levels(const GridPlan &plan, double max_bytes, Rule &rule);

} // namespace ibim::internal
