#pragma once

#include "geometry/mesh/mesh.h"

namespace ibim::internal {

/**
 * Sorts the triangles of a stitched mesh into shells, which become its components: closed surfaces,
 * and the sheets that are left over. Each is wound one way, that of most of its triangles. Repeated
 * triangles are dropped, unless they are a face that two solids share.
 *
 * Where solids share edges, a shell is, in this order of choice: a patch that is closed by itself;
 * patches that follow each other in the file and close up, as programs write one solid after
 * another; or a cell between the patches that remain.
 */
void sort_into_shells(Mesh &mesh);

} // namespace ibim::internal
