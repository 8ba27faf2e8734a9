#pragma once

#include "geometry/faces/charts/motions.h"

namespace ibim::internal {

/// Charts that cover a formula's zero set within `bounds`, if it is a conic that is swept by the
/// motion_of() the formula.
std::optional<std::vector<SweptChart>> swept_charts(const FormulaField &field, const Box &bounds,
                                                    std::vector<Adjacent> adjacent);

} // namespace ibim::internal
