#pragma once

#include "near_field/interactions.h"

namespace ibim::internal {

// The interactions of targets that are nodes. Those that are close together see the same sheets, so
// these are sorted out only once for them all.

/**
 * Those of this rank's nodes, whose halo this is, with sheets other than their own. On a
 * surface with edges those are only the faces that are about parallel to the node's, as across a
 * wall or a gap. The correction is made for a whole plane, and a face at a larger angle ends too
 * near.
 */
NearInteractions interactions_between_sheets(const Halo &halo);

/// Those of the nodes of another rule for the same shape with the sheet that they lie on, on each
/// of its levels.
NearInteractions interactions_with_own_sheets(const Halo &halo, const Boundary &targets);

} // namespace ibim::internal
