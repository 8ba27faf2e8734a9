#pragma once

#include "near_field/node_tiles.h"

namespace ibim::internal {

using Hits = std::vector<NodeTiles::Hit>;

/**
 * Sorts the tiles of one component that are near a target into sheets: the basins of the distance's
 * local minima, as on the two sides of a thin wall or a narrow slot. A basin counts only if it is
 * deep on the scale of `delta`.
 *
 * @returns the end of each sheet.
 */
std::vector<Hits::iterator> sort_into_sheets(const NodeTiles &tiles, Hits::iterator begin,
                                             Hits::iterator end, double delta);

/// A quick test that is true if there are sheets other than the one with this normal, and seldom
/// else.
bool may_have_sheets(const NodeTiles &tiles, Hits::iterator begin, Hits::iterator end,
                     const Vec3 &target, const Vec3 &normal);

} // namespace ibim::internal
