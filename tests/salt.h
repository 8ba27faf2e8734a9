#pragma once

#include <cmath>

namespace ibim::test {

/// Kirkwood's series: the reaction potential at a unit charge in a ball, with salt outside.
inline double kirkwood(const double radius, const double offset, const double inside,
                       const double outside, const double kappa) {
  const double x = kappa * radius;
  double ratio = x + 1; // x k_(n + 1)(x) / k_n(x)
  double sum = 0;
  for (unsigned int n = 0; n < 2000; ++n) {
    const double slope = n - ratio;
    sum += ((n + 1) * inside + outside * slope) / (n * inside - outside * slope) *
           std::pow(offset / radius, 2 * n);
    ratio = x * x / ratio + 2 * n + 3;
  }
  return sum / (inside * radius);
}

} // namespace ibim::test
