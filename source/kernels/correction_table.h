#pragma once

#include "kernels/gaussian_polynomial.h"
#include "kernels/regularization.h"

#include <vector>

namespace ibim::internal {

/**
 * The coefficients of a RegularizedKernel of m terms, for a plane at a distance of lambda deltas.
 * With the Laguerre polynomials L, at -lambda^2, and with w = u / (1 + u),
 *
 *     kernel_j = 1/4 sum_(j <= n < m) L_(n - j)^(-3/2) int exp(-lambda^2 u) w^n (1 + u)^(-3/2) du,
 *     jump_j   = lambda/2 L_(m - j)^(-1/2) int exp(-lambda^2 u) w^m (1 + u)^(-1/2) du,
 *
 * from 0 to infinity. The integrals' recurrences lose all digits, so they are tabulated.
 */
class CorrectionTable {
public:
  struct Coefficients {
    GaussianSpectrum kernel;
    GaussianSpectrum jump;
  };

  explicit CorrectionTable(unsigned int n_terms);

  /// The coefficients and their derivatives, from 0 to Regularization::largest_lambda.
  Coefficients at(const double lambda) const { return evaluate(values, lambda); }
  Coefficients derivative_at(const double lambda) const { return evaluate(derivatives, lambda); }

private:
  /// A Chebyshev series for each unit interval of lambda.
  using Pieces = std::vector<std::vector<Coefficients>>;

  static Coefficients evaluate(const Pieces &pieces, double lambda);

  Pieces values;
  Pieces derivatives;
};

/// Made when it is first asked for.
const CorrectionTable &correction_table(unsigned int n_terms);

} // namespace ibim::internal
