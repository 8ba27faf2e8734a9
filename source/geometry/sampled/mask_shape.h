#pragma once

#include <ibim/geometry/border.h>

#include "geometry/sample_grid.h"
#include "geometry/shape.h"

namespace ibim::internal {

/**
 * The smoothed boundary of the samples whose values pass a test. Each connected piece of them keeps
 * its volume, or a warning says that it does not. NaN is outside.
 *
 * @param warnings What is to be said of how the test was chosen.
 * @returns null if no sample passes it.
 */
std::shared_ptr<const Shape> mask_shape(const SampleView &samples,
                                        const std::function<bool(double)> &is_inside, Border border,
                                        std::vector<std::string> warnings = {});

} // namespace ibim::internal
