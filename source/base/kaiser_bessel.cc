#include "base/kaiser_bessel.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ibim::internal {

KaiserBessel::KaiserBessel(const double beta)
    : beta(beta), mass(2 * std::sinh(beta) / beta - 2), series{0} {
  constexpr double negligible_term = 1e-17; // Below the rounding of a window of unit mass.
  double term = 1 / mass;
  for (double k = 1; 2 * k < beta || term > negligible_term; ++k) {
    term *= beta * beta / (4 * k * k);
    series.push_back(term);
  }
}

void KaiserBessel::evaluate(double *t, const std::size_t n) const {
  // Horner's rule on many values at once: on one it waits for each product.
  constexpr std::size_t width = 16;
  for (std::size_t first = 0; first < n; first += width) {
    const std::size_t count = std::min(width, n - first);
    std::array<double, width> u{};
    std::array<double, width> sum{};
    for (std::size_t i = 0; i < count; ++i)
      u[i] = std::max(1 - t[first + i] * t[first + i], 0.);
    for (auto term = series.rbegin(); term != series.rend(); ++term)
      for (std::size_t i = 0; i < width; ++i)
        sum[i] = sum[i] * u[i] + *term;
    std::copy_n(sum.begin(), count, t + first);
  }
}

double KaiserBessel::value(double t) const {
  evaluate(&t, 1);
  return t;
}

double KaiserBessel::derivative(const double t) const {
  double sum = 0;
  for (std::size_t k = series.size() - 1; k > 0; --k)
    sum = sum * (1 - t * t) + static_cast<double>(k) * series[k];
  return -2 * t * sum;
}

double KaiserBessel::planar_mass() const {
  double sum = 0;
  for (std::size_t k = 0; k < series.size(); ++k)
    sum += series[k] / static_cast<double>(k + 1);
  return M_PI * sum;
}

double KaiserBessel::transform(const double k) const {
  const double root = std::sqrt(beta * beta - k * k);
  return 2 * (std::sinh(root) / root - (k == 0 ? 1 : std::sin(k) / k)) / mass;
}

} // namespace ibim::internal
