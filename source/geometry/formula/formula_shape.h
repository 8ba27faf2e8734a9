#pragma once

#include <ibim/geometry/border.h>

#include "geometry/shape.h"

namespace ibim::internal {

/// The zero set of a formula. @throws InvalidInput if it does not pass through zero in the domain.
std::shared_ptr<const Shape> make_zero_set(const std::string &formula, const Domain &domain,
                                           Border border);

} // namespace ibim::internal
