#pragma once

#include "kernels/kernel.h"

#include <array>

namespace ibim::internal {

/// P(q) exp(-q), for a polynomial P. In space q is r^2 / delta^2.
struct GaussianPolynomial {
  static constexpr unsigned int max_size = 12;
  using Coefficients = std::array<double, max_size>;

  double operator()(double q) const;

  /// -2 d/dq of it: the slope, in the sense of Radial, for delta = 1.
  GaussianPolynomial slope() const;

  /// At a distance, for this delta and times `factor`.
  Radial radial(double factor, double delta, double r_square) const;

  Coefficients coefficients{}; ///< By rising power.
  unsigned int size = 0;
};

/// exp(-s) sum_j c_j s^j / j!, with s = k^2 delta^2 / 4: the Fourier transform of a
/// GaussianPolynomial.
struct GaussianSpectrum {
  double operator()(double s) const;

  /// The same function of s + t.
  GaussianSpectrum shifted(double t) const;

  /// The inverse transform for delta = 1, which is a sum of Laguerre polynomials.
  GaussianPolynomial in_space(unsigned int dim) const;

  GaussianPolynomial::Coefficients c{};
  unsigned int size = 0;
};

} // namespace ibim::internal
