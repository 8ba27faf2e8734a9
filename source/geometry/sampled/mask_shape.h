#pragma once

#include <ibim/geometry/border.h>

#include "geometry/sample_grid.h"
#include "geometry/shape.h"

namespace ibim::internal {

/// The values from `least` to `greatest`, both included.
struct ValueRange {
  bool contains(const double value) const { return least <= value && value <= greatest; }

  double least;
  double greatest;
};

/**
 * The smoothed boundary of the samples whose values are in a range. Each connected piece of them
 * keeps its volume, or a warning says that it does not. NaN is outside.
 *
 * @param warnings What is to be said of how the range was chosen.
 * @returns null if no sample is in it.
 */
std::shared_ptr<const Shape> mask_shape(const SampleView &samples, ValueRange inside, Border border,
                                        std::vector<std::string> warnings = {});

} // namespace ibim::internal
