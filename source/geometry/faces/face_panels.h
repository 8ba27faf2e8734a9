#pragma once

#include "geometry/faces/panel_list.h"
#include "geometry/formula/split_formula.h"

namespace ibim::internal {

/**
 * Panels on the boundary of a solid, where that is in the domain and in `kept`. Each leaf's zero
 * set is divided until one chart covers it in each cell, and the charts are trimmed by the other
 * leaves, and at the seams.
 *
 * @returns null if that takes too many cells, as it does where a leaf has a kink along a curve or
 * the formula jumps.
 */
std::shared_ptr<const PanelList> face_panels(const SplitFormula &solid, const SplitFormula &kept,
                                             const Domain &domain, const Seams &seams = {});

} // namespace ibim::internal
