#pragma once

#include "geometry/sampled/spline_field.h"

namespace ibim::internal {

/// The part of a region in which a function is negative, in cells of its grid.
struct InsideVolume {
  void operator+=(const InsideVolume &other) {
    value += other.value;
    rate += other.rate;
  }

  double value = 0;
  /// How fast it shrinks as a constant is added to the function: the integral of 1 / |gradient|
  /// over the zero set.
  double rate = 0;
};

/// Is given a part of a cube: a point in it or on its zero set, the gradient, and its volume
/// inside.
using TakeVolume = std::function<void(const Vec3 &, const Vec3 &, const InsideVolume &)>;

/// Measures the part of a cube in which a smoothed mask is negative. The cube is halved until the
/// function is nearly quadratic in it, or down to `smallest_side`. Coordinates count samples.
void measure_inside(const SplineField<float> &spline, const Vec3 &center, double side,
                    double smallest_side, const TakeVolume &take);

} // namespace ibim::internal
