#pragma once

#include "geometry/mesh/mesh.h"

namespace ibim::internal {

/**
 * Makes triangles share the edges along which they meet. Equal vertices become one. Then, only
 * where edges still lack a partner, vertices within the tolerance are joined, and triangles are
 * split at the vertices that lie on their sides (T-junctions). So a mesh that is watertight keeps
 * all its details, however small.
 *
 * The triangles keep their order and their winding. Those that collapse are dropped.
 */
void stitch(Mesh &mesh);

} // namespace ibim::internal
