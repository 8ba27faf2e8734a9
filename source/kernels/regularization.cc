#include "kernels/regularization.h"

#include "kernels/tuning.h"

#include <algorithm>
#include <cmath>

namespace ibim::internal {
namespace {

/// The x beyond its peak at which x^n exp(-x) / n! has fallen to `level`.
double tail_end(const unsigned int n, const double level) {
  constexpr int n_iterations = 20;                             // Each gains a factor x / n.
  const double offset = std::log(std::tgamma(n + 1.) * level); // lgamma() writes to a global.
  double x = n + 1;
  for (int i = 0; i < n_iterations; ++i)
    x = std::max(n + 1., n * std::log(x) - offset);
  return x;
}

} // namespace

double Regularization::range(const double accuracy) const {
  return delta * std::sqrt(tail_end(n_terms - 1, tuning::truncation::level_at_range * accuracy));
}

double Regularization::reach(const double accuracy) const {
  return delta * std::sqrt(tail_end(n_terms - 1, tuning::truncation::level_at_reach * accuracy));
}

double Regularization::bandwidth(const unsigned int degree, const double level) const {
  return 2 * std::sqrt(tail_end(degree, level)) / delta;
}

} // namespace ibim::internal
