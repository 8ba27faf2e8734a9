#include "base/gauss.h"

#include <deal.II/base/polynomial.h>

#include <array>
#include <mutex>

namespace ibim::internal {
namespace {

GaussRule jacobi_rule(const unsigned int n, const int beta) {
  GaussRule rule;
  // deal.II's Jacobi polynomials are those on [0, 1]. The derivative of one is a multiple of
  // another.
  for (const long double x :
       dealii::Polynomials::jacobi_polynomial_roots<long double>(n, 0, beta)) {
    const long double slope =
        (n + beta + 1) * dealii::Polynomials::jacobi_polynomial_value(n - 1, 1, beta + 1, x);
    rule.points.push_back(static_cast<double>(x));
    rule.weights.push_back(
        static_cast<double>(1 / (x * (1 - x) * slope * slope * (beta == 1 ? x : 1))));
  }
  return rule;
}

} // namespace

const GaussRule &gauss_rule(const unsigned int n, const bool has_factor_x) {
  static std::array<std::array<std::once_flag, GaussRule::max_size + 1>, 2> flags;
  static std::array<std::array<GaussRule, GaussRule::max_size + 1>, 2> rules;
  const int beta = has_factor_x ? 1 : 0;
  std::call_once(flags[beta][n], [&] { rules[beta][n] = jacobi_rule(n, beta); });
  return rules[beta][n];
}

} // namespace ibim::internal
