#include "potentials/regularized_kernel.h"

namespace ibim::internal {
namespace {

/// The kernel without p, for delta = 1, and without its constant factor. Below q = 1 by Taylor
/// series, since the closed forms cancel there.
Radial smoothed(const unsigned int dim, const double q) {
  if (q < 1) {
    constexpr double euler_gamma = 0.57721566490153286;
    Radial sum{dim == 2 ? euler_gamma / 2 : 0, 0};
    double term = dim == 2 ? 1 : M_2_SQRTPI; // times (-q)^k / k!
    for (double k = 0; std::abs(term) > 1e-17; ++k, term *= -q / k) {
      sum.value += dim == 3 ? term / (2 * k + 1) : k > 0 ? term / (2 * k) : 0;
      sum.slope += 2 * term / (2 * k + dim);
    }
    return sum;
  }
  if (dim == 2)
    return {(std::expint(-q) - std::log(q)) / 2, -std::expm1(-q) / q};
  const double value = std::erf(std::sqrt(q)) / std::sqrt(q);
  return {value, (value - M_2_SQRTPI * std::exp(-q)) / q};
}

} // namespace

RegularizedKernel::RegularizedKernel(const unsigned int dim, const double delta,
                                     const unsigned int n_terms, const double lambda)
    : dim(dim), delta(delta), lambda_square(lambda * lambda), n_terms(n_terms) {
  // The exponential integrals E_(i + 3/2)(lambda^2), by their recurrence.
  std::array<double, max_terms> integrals{};
  double previous = std::sqrt(M_PI) * lambda * std::erfc(lambda); // lambda^2 E_(1/2)
  for (unsigned int i = 0; i < n_terms; ++i) {
    integrals[i] = (std::exp(-lambda_square) - previous) / (i + 0.5);
    previous = lambda_square * integrals[i];
  }

  // The coefficient of the Laguerre polynomial L_k^alpha is their k-th difference.
  const double alpha = (dim - 3.) / 2;
  double at_zero = dim == 2 ? 0.5 : M_2_SQRTPI / 2; // times L_k^alpha(0)
  for (unsigned int k = 0; k < n_terms; ++k) {
    double term = at_zero * integrals[0];
    for (unsigned int i = 0; i <= k; ++i) {
      coefficients[i] += term;
      term *= -(k - static_cast<double>(i)) / ((i + 1) * (i + 1 + alpha));
    }
    at_zero *= (k + 1 + alpha) / (k + 1);
    for (unsigned int i = 0; i + k + 1 < n_terms; ++i)
      integrals[i] -= integrals[i + 1];
  }
}

Radial RegularizedKernel::operator()(const double r_square) const {
  const double q = r_square / (delta * delta);
  const double t = std::max(q - lambda_square, 0.);
  double p = 0;
  double derivative = 0;
  for (unsigned int i = n_terms; i-- > 0;) {
    derivative = derivative * t + p;
    p = p * t + coefficients[i];
  }
  const double bell = std::exp(-t);
  const Radial base = smoothed(dim, q);
  const double value = base.value + p * bell;
  const double slope = (base.slope + 2 * (p - derivative) * bell) / (delta * delta);
  if (dim == 2)
    return {(value - std::log(delta)) / (2 * M_PI), slope / (2 * M_PI)};
  return {value / (4 * M_PI * delta), slope / (4 * M_PI * delta)};
}

SmoothKernel RegularizedKernel::for_sums(const double accuracy) const {
  // Fitted to the lattice sum's error, for 3 to 10 terms and 3 to 13 digits.
  const double bandwidth = (2.8 + 0.35 * n_terms - 0.28 * std::log10(accuracy)) / delta;
  return {dim, bandwidth, range(0.1 * accuracy), *this};
}

double RegularizedKernel::range(const double accuracy) const {
  const auto tail = [&](const double t) {
    double bound = std::exp(-lambda_square);
    for (unsigned int i = 0; i < n_terms; ++i)
      bound = std::max(bound, std::abs(coefficients[i]) * std::pow(t, i));
    return bound * std::exp(-t);
  };
  double t = n_terms;
  while (tail(t) > accuracy)
    t += 0.5;
  return delta * std::sqrt(t + lambda_square);
}

} // namespace ibim::internal
