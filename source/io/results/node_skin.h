#pragma once

#include "geometry/mesh/triangle.h"
#include "quadrature/rule.h"

namespace ibim::internal {

/**
 * Triangles through some of this rank's nodes, or on a curve segments, for pictures only: nodes
 * crowd, so they are thinned, and each is joined to its Voronoi neighbours on its own sheet. A
 * segment's third vertex is its second. A shape with no normals or tangents gets none.
 */
std::vector<Triangle> node_skin(const Rule &rule);

} // namespace ibim::internal
