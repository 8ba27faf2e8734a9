#pragma once

#include "quadrature/panels/panel_nodes.h"

namespace ibim::internal {

/// Replaces the nodes that are in one small cell, on one component and facing one way, by one at
/// their centroid. That keeps the integrals of linear functions.
WeightedNodes merge_nodes(const std::vector<WeightedNodes> &parts, double spacing);

} // namespace ibim::internal
