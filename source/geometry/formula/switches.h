#pragma once

#include "geometry/formula/leaf_table.h"

namespace ibim::internal {

/// The first min, max, abs or comparison that `root` depends on, of those that have two smooth
/// branches.
std::optional<ExpressionGraph::Id> innermost_kink(const ExpressionGraph &graph,
                                                  ExpressionGraph::Id root);

/**
 * Where a formula is negative, for one with kinks inside other functions, as in sqrt(max(x, 0)^2 +
 * y^2) - 1. Each kink becomes a switch, on each side of which the formula has one of its branches.
 *
 * @returns none if that makes too many cases.
 */
std::optional<Boolean> negative_by_cases(ExpressionGraph &graph, ExpressionGraph::Id root,
                                         LeafTable &leaves);

} // namespace ibim::internal
