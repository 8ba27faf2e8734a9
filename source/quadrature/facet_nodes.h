#pragma once

#include "geometry/mesh/facets.h"
#include "quadrature/weights.h"

namespace ibim::internal {

/**
 * The closest point quadrature of each triangle by itself: the grid nodes of the tube that are
 * straight above or below it, with their weights in place of their distances. A triangle's weights
 * are then tilted to integrate linear functions exactly, which removes the leading error at its
 * edges. One that is too small for that gets its centroid.
 *
 * The nodes are those whose closest points are this rank's, and their components are the mesh's
 * components.
 */
TubeNodes facet_nodes(const Facets &mesh, const TubeSettings &settings, const Weighting &weighting,
                      const Partition &partition);

} // namespace ibim::internal
