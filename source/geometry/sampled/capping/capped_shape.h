#pragma once

#include "geometry/field.h"
#include "geometry/sample_grid.h"
#include "geometry/shape.h"

namespace ibim::internal {

/**
 * The boundary of the part of a grid in which a spline is negative: its zero set, and flat caps on
 * the grid's walls.
 *
 * @param samples Those that the spline goes through.
 * @param findings Of its zero set.
 */
std::shared_ptr<const Shape> capped_shape(const std::shared_ptr<const Field> &spline,
                                          Grid<float> samples, Findings findings);

} // namespace ibim::internal
