#pragma once

#include "base/vec3.h"

#include <cmath>

// Searches in one parameter. Each gives NaN if its range holds no answer.

namespace ibim::fits {

/// Several errors are each designed to be about 10^-D. A number that bounds one of them suffices if
/// their total is within this factor of that.
constexpr double error_allowance = 5;

struct Minimum {
  double argument = internal::not_a_number;
  double value = internal::infinity;
};

/// The least of `f` at first, first + step, and so on up to last.
template <typename Function>
Minimum minimize(const Function &f, const double first, const double last, const double step) {
  Minimum best;
  for (long k = 0; k <= std::lround((last - first) / step); ++k)
    if (const double x = first + k * step, value = f(x); value < best.value)
      best = {x, value};
  return best;
}

/// The least value that `suffices`, by bisection to a 32nd of the range.
template <typename Test>
double least_sufficient(const Test &suffices, double low, double high) {
  constexpr unsigned int n_bisections = 5;
  if (!suffices(high))
    return internal::not_a_number;
  for (unsigned int k = 0; k < n_bisections; ++k) {
    const double middle = (low + high) / 2;
    (suffices(middle) ? high : low) = middle;
  }
  return high;
}

/// A zero of a nearly linear function, by the secant method from `a` and `b`.
template <typename Function>
double secant_root(const Function &f, double a, double b) {
  constexpr unsigned int max_iterations = 12;
  constexpr double precision = 1e-3; // The tables show three digits.
  double at_a = f(a);
  for (unsigned int k = 0; k < max_iterations; ++k) {
    const double at_b = f(b);
    const double next = b - at_b * (b - a) / (at_b - at_a);
    if (std::abs(next - b) < precision * std::abs(next))
      return next;
    a = b;
    at_a = at_b;
    b = next;
  }
  return internal::not_a_number;
}

} // namespace ibim::fits
