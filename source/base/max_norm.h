#pragma once

#include <cmath>

namespace ibim::internal {

/// The greater of two numbers, or NaN if either is. std::max() would hide a NaN in second place.
inline double larger(const double a, const double b) {
  return a > b || std::isnan(a) ? a : b;
}

/// The largest magnitude among some numbers, or NaN if any is.
template <typename Numbers>
double max_norm(const Numbers &numbers) {
  double largest = 0;
  for (const double number : numbers)
    largest = larger(largest, std::abs(number));
  return largest;
}

} // namespace ibim::internal
