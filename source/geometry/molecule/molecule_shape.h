#pragma once

#include "geometry/molecule/patches.h"
#include "geometry/shape.h"

namespace ibim::internal {

/// The box round some atoms, with room for the potential around them.
Domain domain_of(const std::vector<AtomBall> &balls);

/// A RolledSurface, on panels.
std::shared_ptr<const Shape> rolled_shape(const std::vector<AtomBall> &balls, double probe);

/// Where the sum of exp(-2.5 (d^2 / r^2 - 1)) over the balls is one.
std::shared_ptr<const Shape> gaussian_shape(const std::vector<AtomBall> &balls);

} // namespace ibim::internal
