#pragma once

#include <vector>

namespace ibim::internal {

/// A Gauss rule on [0, 1].
struct GaussRule {
  static constexpr unsigned int max_size = 32;

  std::vector<double> points;
  std::vector<double> weights;
};

/// Legendre's, which is exact for polynomials of degree 2n - 1. With `has_factor_x`, Jacobi's,
/// which is exact for x times those.
const GaussRule &gauss_rule(unsigned int n, bool has_factor_x = false);

} // namespace ibim::internal
