#pragma once

#include "geometry/field.h"
#include "geometry/shape.h"

namespace ibim::internal {

/**
 * The zero set of a spline through samples that are `spacing` apart. A warning is added if it bends
 * more sharply than they resolve.
 *
 * @param crossings Points near it, as from crossings_of().
 * @throws InvalidInput if none of them leads to it.
 */
std::shared_ptr<const Shape> spline_shape(const std::shared_ptr<const Field> &spline,
                                          const std::vector<Vec3> &crossings, double spacing,
                                          const Domain &domain, std::vector<std::string> warnings);

} // namespace ibim::internal
