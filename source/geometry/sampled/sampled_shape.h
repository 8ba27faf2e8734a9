#pragma once

#include <ibim/geometry/border.h>
#include <ibim/geometry/inside_values.h>

#include "geometry/sample_grid.h"
#include "geometry/shape.h"

#include <optional>

namespace ibim::internal {

/// What stands behind a SampledLevelSet. Only the block of samples around the shape is copied.
std::shared_ptr<const Shape> level_of(const SampleView &samples, std::optional<double> level,
                                      std::optional<InsideValues> inside,
                                      std::optional<Border> border);

/// The same for a Segmentation.
std::shared_ptr<const Shape> label_of(const SampleView &samples, double label, Border border);

/// The same for a Segmentation of the samples above a threshold.
std::shared_ptr<const Shape> samples_above(const SampleView &samples, double threshold,
                                           Border border);

} // namespace ibim::internal
