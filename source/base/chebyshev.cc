#include "base/chebyshev.h"

#include <cmath>

namespace ibim::internal {

std::vector<double> chebyshev_series(const std::function<double(double)> &f, const unsigned int n) {
  std::vector<double> cosines(std::size_t{4} * n);
  for (unsigned int i = 0; i < cosines.size(); ++i)
    cosines[i] = std::cos(M_PI * i / (2 * n));
  std::vector<double> series(n);
  for (unsigned int j = 0; j < n; ++j) {
    const double value = f(cosines[2 * j + 1]) / n;
    for (unsigned int k = 0; k < n; ++k)
      series[k] += (k == 0 ? 1 : 2) * value * cosines[k * (2 * j + 1) % (4 * n)];
  }
  return series;
}

std::vector<double> to_monomials(const std::vector<double> &chebyshev) {
  const std::size_t n = chebyshev.size();
  std::vector<double> result(n);
  std::vector<double> current(n + 1);  // T_k, from T_0 = 1
  std::vector<double> previous(n + 1); // T_(k-1), from T_(-1) = t
  current[0] = previous[1] = 1;
  for (const double coefficient : chebyshev) {
    for (std::size_t i = 0; i < n; ++i) {
      result[i] += coefficient * current[i];
      previous[i] = (i > 0 ? 2 * current[i - 1] : 0) - previous[i];
    }
    current.swap(previous);
  }
  return result;
}

} // namespace ibim::internal
