#pragma once

#include "geometry/mesh/facet_tree.h"
#include "geometry/panels.h"

namespace ibim::internal {

/**
 * Some hundreds at most of the middles of a mesh's sharp edges and rims, the sharpest first: the
 * longest edges of each angle. Slivers have no say, nor has an angle that is sharper than all
 * others over a negligible length. There is always one, though its angle may be straight.
 *
 * Triangles meet if they are of one component and within the tolerance, so they need not share
 * their edges.
 */
std::vector<Corner> mesh_corners(const FacetTree &facets);

} // namespace ibim::internal
