#include "kernels/gaussian_polynomial.h"

#include <cmath>

namespace ibim::internal {
namespace {

using LaguerreBasis = std::array<GaussianPolynomial::Coefficients, GaussianPolynomial::max_size>;

/// The polynomials L_j^(dim/2 - 1), over the Gaussian's mass.
LaguerreBasis laguerre_basis(const unsigned int dim) {
  const double alpha = dim / 2. - 1;
  LaguerreBasis basis{};
  double at_zero = std::pow(M_PI, -0.5 * dim);
  for (unsigned int j = 0; j < basis.size(); ++j) {
    double term = at_zero;
    for (unsigned int i = 0; i <= j; ++i) {
      basis[j][i] = term;
      term *= -(j - static_cast<double>(i)) / ((i + 1) * (i + 1 + alpha));
    }
    at_zero *= (j + 1 + alpha) / (j + 1);
  }
  return basis;
}

} // namespace

double GaussianPolynomial::operator()(const double q) const {
  double sum = 0;
  for (unsigned int i = size; i-- > 0;)
    sum = sum * q + coefficients[i];
  return sum * std::exp(-q);
}

GaussianPolynomial GaussianPolynomial::slope() const {
  GaussianPolynomial result{{}, size};
  for (unsigned int i = 0; i < size; ++i)
    result.coefficients[i] =
        2 * (coefficients[i] - (i + 1 < size ? (i + 1) * coefficients[i + 1] : 0));
  return result;
}

Radial GaussianPolynomial::radial(const double factor, const double delta,
                                  const double r_square) const {
  const double per_square = 1 / (delta * delta);
  const double q = r_square * per_square;
  const GaussianPolynomial first = slope();
  return {factor * (*this)(q), factor * per_square * first(q),
          factor * per_square * per_square * first.slope()(q)};
}

double GaussianSpectrum::operator()(const double s) const {
  double sum = 0;
  for (unsigned int j = size; j-- > 0;)
    sum = sum * s / (j + 1) + c[j];
  return sum * std::exp(-s);
}

GaussianSpectrum GaussianSpectrum::shifted(const double t) const {
  if (t == 0)
    return *this;
  GaussianSpectrum result{{}, size};
  for (unsigned int i = 0; i < size; ++i) {
    double term = std::exp(-t); // times t^(j - i) / (j - i)!
    for (unsigned int j = i; j < size; ++j, term *= t / (j - i))
      result.c[i] += c[j] * term;
  }
  return result;
}

GaussianPolynomial GaussianSpectrum::in_space(const unsigned int dim) const {
  static const std::array<LaguerreBasis, 2> bases{laguerre_basis(2), laguerre_basis(3)};
  GaussianPolynomial result{{}, size};
  for (unsigned int j = 0; j < size; ++j)
    for (unsigned int i = 0; i <= j; ++i)
      result.coefficients[i] += c[j] * bases[dim - 2][j][i];
  return result;
}

} // namespace ibim::internal
