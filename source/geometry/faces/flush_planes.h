#pragma once

#include "geometry/domain.h"
#include "geometry/formula/split_formula.h"

namespace ibim::internal {

/// Moves each plane among the leaves onto an earlier one, or onto a wall, from which it differs by
/// little more than rounding. Whether two are flush then gets the same answer from both.
void make_planes_flush(std::vector<SplitFormula::Leaf> &leaves, const Domain &domain);

} // namespace ibim::internal
