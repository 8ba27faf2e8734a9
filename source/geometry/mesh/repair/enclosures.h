#pragma once

#include "geometry/mesh/repair/patches.h"

namespace ibim::internal {

struct WoundPatch {
  std::uint32_t patch;
  bool is_reversed;
};

/// Patches that together have no border.
using Enclosure = std::vector<WoundPatch>;

/**
 * The solids that some patches bound, from how they stand around their junctions. They part space
 * into cells, and of these every other one is solid, counted from the outside. If they cannot
 * alternate, the patches are inner walls, and all cells are solid. A patch between two solids is in
 * both, and one that parts nothing is in none.
 *
 * This needs neither the winding nor the order of a file, but takes the solids not to overlap.
 *
 * @param chosen The numbers of the patches to take.
 */
std::vector<Enclosure> solid_cells(const Mesh &mesh, const std::vector<Patch> &patches,
                                   const std::vector<std::uint32_t> &chosen);

} // namespace ibim::internal
