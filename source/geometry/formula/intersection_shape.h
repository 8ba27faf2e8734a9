#pragma once

#include "geometry/shape.h"

namespace ibim::internal {

/// The curve in 3D on which two formulas vanish. @throws InvalidInput if they cross nowhere in the
/// domain.
std::shared_ptr<const Shape> make_intersection(const std::string &first, const std::string &second,
                                               const Domain &domain);

} // namespace ibim::internal
