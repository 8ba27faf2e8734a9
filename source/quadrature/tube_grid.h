#pragma once

#include "quadrature/make_rule.h"

namespace ibim::internal {

/// Adds to a rule the closest points of the grid nodes in the tube round one of the groups. A later
/// group loses the seeds that this tube reaches.
void add_tube_grid(std::vector<ComponentGroup> &groups, std::size_t index, const GridPlan &plan,
                   double max_bytes, Rule &rule);

/// About how many nodes that adds.
double expected_tube_nodes(const Shape &shape, const ComponentGroup &group, const GridPlan &plan);

/// Throws if the half width that the user gave is more than the radius of curvature at a point.
void require_room_for_tube(const Rule &rule, const ClosestPoint &projection);

} // namespace ibim::internal
