#pragma once

#include "geometry/faces/panel_list.h"
#include "geometry/formula/split_formula.h"

namespace ibim::internal {

/// False if interval arithmetic proves that no two leaves meet on the solid's boundary.
bool may_have_edges(const SplitFormula &solid, const Domain &domain);

/**
 * Panels on the boundary of a solid, where that is in the domain and in `kept`. The domain is
 * halved until one chart covers each leaf's face in each cell.
 *
 * @returns null if that takes too many cells, as it does where a leaf has a kink or a very sharp
 * ridge.
 */
std::shared_ptr<const PanelList> face_panels(const SplitFormula &solid, const SplitFormula &kept,
                                             const Domain &domain);

} // namespace ibim::internal
