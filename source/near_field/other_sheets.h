#pragma once

#include "near_field/interactions.h"

namespace ibim::internal {

/**
 * The interactions of this rank's nodes, whose halo this is, with sheets other than their own. On a
 * surface with edges those are only the faces that are about parallel to the node's, as across a
 * wall or a gap. The correction is made for a whole plane, and a face at a larger angle ends too
 * near.
 */
NearInteractions interactions_between_sheets(const Halo &halo);

} // namespace ibim::internal
