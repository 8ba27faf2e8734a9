#pragma once

#include "quadrature/make_rule.h"
#include "quadrature/weights.h"

namespace ibim::internal {

/// Adds to a rule the closest points of the grid nodes in the tube round one of the groups. A later
/// group loses the seeds that this tube reaches.
void add_tube_grid(std::vector<ComponentGroup> &groups, std::size_t index, const GridPlan &plan,
                   double max_bytes, Rule &rule);

/// What the nodes that a rule has so far leave of `max_bytes`.
double bytes_left(double max_bytes, const Rule &rule);

/// `resolution`, with a wider window if the tube is cut.
Resolution resolution_for(bool is_cut, Resolution resolution);

/// About how many nodes add_tube_grid() adds.
double expected_tube_nodes(const Shape &shape, const ComponentGroup &group, const GridPlan &plan);

/// For a tube of this spacing that is centred on the shape, and ends at the domain's walls.
TubeSettings tube_settings(const Shape &shape, const GridPlan &plan, const Weighting &weighting,
                           double spacing, double max_bytes);

/// The share of a node's weight that the window loses, because the normal through it ends at a
/// centre of curvature. The window is taken for a Gaussian here.
double lost_share(const Shape &shape, const ClosestPoint &node, const Weighting &weighting,
                  double offset);

/// About a component's `own_size`: the largest one's size over a power of two, so that it is the
/// same on every grid.
double component_length(double largest_size, double own_size);

/// Throws if the half width that the user gave is more than the radius of curvature at a point.
void require_room_for_tube(const Rule &rule, const ClosestPoint &projection);

} // namespace ibim::internal
