#pragma once

#include "summation/sum.h"

namespace ibim::internal {

/**
 * The fundamental solution G, smoothed over a width delta so that layer potentials keep their value
 * to order 2m + 1 in delta (after Beale and Tlupova, 2023, taken to any order). With q = r^2 /
 * delta^2,
 *
 *     4 pi delta G_delta = erf(sqrt(q)) / sqrt(q) + p(t) exp(-t)      in 3D,
 *     2 pi G_delta       = -log(r) - E_1(q) / 2   + p(t) exp(-t)      in 2D.
 *
 * Here t = q - lambda^2, for a target at lambda delta from the boundary. The polynomial p, of m
 * terms, is the one for which G - G_delta has m vanishing moments in t over the tangent plane. In
 * the Laguerre polynomials that are orthogonal there, its coefficients have a closed form.
 */
class RegularizedKernel {
public:
  static constexpr unsigned int max_terms = 10;

  RegularizedKernel(unsigned int dim, double delta, unsigned int n_terms, double lambda = 0);

  Radial operator()(double r_square) const;

  /// The distance beyond which this kernel and G agree to `accuracy`.
  double range(double accuracy) const;

  /// The kernel for lambda = 0, as the sums take it.
  SmoothKernel for_sums(double accuracy) const;

private:
  unsigned int dim;
  double delta;
  double lambda_square;
  unsigned int n_terms;
  std::array<double, max_terms> coefficients{}; ///< Of p, by rising power.
};

} // namespace ibim::internal
