#include "kernels/regularized_kernel.h"

#include "kernels/correction_table.h"

namespace ibim::internal {
namespace {

/// G smoothed by a Gaussian, for delta = 1, without its constant factor. Below q = 1 by Taylor
/// series, since the closed forms cancel there.
Radial smoothed(const unsigned int dim, const double q) {
  if (q < 1) {
    constexpr double euler_gamma = 0.57721566490153286;
    Radial sum{dim == 2 ? euler_gamma / 2 : 0, 0, 0};
    double term = dim == 2 ? 1 : M_2_SQRTPI; // times (-q)^k / k!
    for (double k = 0; std::abs(term) > 1e-17; ++k, term *= -q / k) {
      sum.value += dim == 3 ? term / (2 * k + 1) : k > 0 ? term / (2 * k) : 0;
      sum.slope += 2 * term / (2 * k + dim);
      sum.bend += 4 * term / (2 * k + 2 + dim);
    }
    return sum;
  }
  const double gaussian = (dim == 2 ? 1 : M_2_SQRTPI) * std::exp(-q);
  const double value =
      dim == 2 ? (std::expint(-q) - std::log(q)) / 2 : std::erf(std::sqrt(q)) / std::sqrt(q);
  const double slope = ((dim == 2 ? 1 : value) - gaussian) / q;
  return {value, slope, (dim * slope - 2 * gaussian) / q};
}

/// exp(-s) sum_(j < n) c_j s^j / j!
double gaussian_transform(const double *c, const unsigned int n, const double s) {
  double sum = 0;
  for (unsigned int j = n; j-- > 0;)
    sum = sum * s / (j + 1) + c[j];
  return sum * std::exp(-s);
}

/// The x beyond its peak at which x^n exp(-x) / n! has fallen to `level`.
double tail_end(const unsigned int n, const double level) {
  const double offset = std::log(std::tgamma(n + 1.) * level); // lgamma() writes to a global.
  double x = n + 1;
  for (int i = 0; i < 20; ++i)
    x = std::max(n + 1., n * std::log(x) - offset);
  return x;
}
} // namespace

GaussianPolynomial GaussianPolynomial::slope() const {
  GaussianPolynomial result{{}, size};
  for (unsigned int i = 0; i < size; ++i)
    result.coefficients[i] =
        2 * (coefficients[i] - (i + 1 < size ? (i + 1) * coefficients[i + 1] : 0));
  return result;
}

double GaussianPolynomial::operator()(const double q) const {
  double sum = 0;
  for (unsigned int i = size; i-- > 0;)
    sum = sum * q + coefficients[i];
  return sum * std::exp(-q);
}

RegularizedKernel::RegularizedKernel(const unsigned int dim, const double delta,
                                     const unsigned int n_terms)
    : dim(dim), delta(delta), n_terms(n_terms),
      on_boundary(correction_table(n_terms).at(0)[0].kernel) {
  // The Laguerre polynomials L_j^alpha, over the Gaussian's mass.
  const double alpha = dim / 2. - 1;
  double at_zero = std::pow(M_PI, -0.5 * dim);
  for (unsigned int j = 0; j < basis.size(); ++j) {
    basis[j].size = j + 1;
    double term = at_zero;
    for (unsigned int i = 0; i <= j; ++i) {
      basis[j].coefficients[i] = term;
      term *= -(j - static_cast<double>(i)) / ((i + 1) * (i + 1 + alpha));
    }
    at_zero *= (j + 1 + alpha) / (j + 1);
  }
  gaussian = to_space(on_boundary.data(), n_terms);
}

GaussianPolynomial RegularizedKernel::to_space(const double *coefficients,
                                               const unsigned int size) const {
  GaussianPolynomial result{{}, size};
  for (unsigned int j = 0; j < size; ++j)
    for (unsigned int i = 0; i <= j; ++i)
      result.coefficients[i] += coefficients[j] * basis[j].coefficients[i];
  return result;
}

Radial RegularizedKernel::operator()(const double r_square) const {
  const double per_square = 1 / (delta * delta);
  const double q = r_square * per_square;
  const Radial base = smoothed(dim, q);
  const double factor = 1 / full_angle(dim);
  const double unit = dim == 2 ? 1 : 1 / delta;
  const GaussianPolynomial slope = gaussian.slope();
  return {unit * (factor * (base.value - (dim == 2 ? std::log(delta) : 0)) + gaussian(q)),
          unit * per_square * (factor * base.slope + slope(q)),
          unit * per_square * per_square * (factor * base.bend + slope.slope()(q))};
}

SmoothKernel RegularizedKernel::for_sums(const double accuracy) const {
  const auto residual_transform = [delta = delta, c = on_boundary,
                                   n = n_terms](const double k_square) {
    const double s = std::max(k_square * delta * delta / 4, 1e-300);
    return delta * delta * (-std::expm1(-s) / (4 * s) - gaussian_transform(c.data(), n, s));
  };
  // At this level the multilevel sum's error in a double layer is about `accuracy`.
  const double bandwidth = 2 * std::sqrt(tail_end(n_terms - 1, 3 * accuracy)) / delta;
  return {dim, bandwidth, range(accuracy), *this, residual_transform};
}

SmoothKernel RegularizedKernel::on_sheet(const bool is_jump, const unsigned int order,
                                         const double accuracy) const {
  const CorrectionTable::Coefficients both = correction_table(n_terms).at(0)[order];
  const auto c = is_jump ? both.jump : both.kernel;
  const unsigned int n = n_terms + (is_jump ? 1 : 0);
  const double mass = std::pow(delta, (is_jump ? 1 : 2) - order);
  const auto residual_transform = [=, delta = delta](const double k_square) {
    return -mass * gaussian_transform(c.data(), n, k_square * delta * delta / 4);
  };
  const auto at = [part = to_space(c.data(), n), unit = mass / std::pow(delta, dim),
                   per_square = 1 / (delta * delta)](const double r_square) -> Radial {
    const double q = r_square * per_square;
    return {unit * part(q), unit * per_square * part.slope()(q),
            unit * per_square * per_square * part.slope().slope()(q)};
  };
  const double bandwidth = 2 * std::sqrt(tail_end(n_terms, accuracy)) / delta;
  return {dim, bandwidth, reach(accuracy), at, residual_transform, false};
}

double RegularizedKernel::range(const double accuracy) const {
  return delta * std::sqrt(tail_end(n_terms - 1, 10 * accuracy));
}

double RegularizedKernel::reach(const double accuracy) const {
  return range(0.1 * accuracy);
}

double RegularizedKernel::exact_reach(const double accuracy) const {
  // The terms of a polynomial cancel, but their rounding errors do not. The jump's are the largest.
  // They partly average out over the nodes: the divisor is from a comparison with doubles.
  constexpr double rounding = std::numeric_limits<float>::epsilon() / 8;
  GaussianPolynomial bound = correction(0)[0].jump;
  for (double &coefficient : bound.coefficients)
    coefficient = std::abs(coefficient);
  double error = 0;
  for (unsigned int q = 60; q > 0; --q)
    if (error += rounding * M_PI * bound(q - 0.5); error > accuracy)
      return delta * std::sqrt(q);
  return 0;
}

std::array<NearCorrection, 2> RegularizedKernel::correction(const double lambda) const {
  std::array<CorrectionTable::Coefficients, 2> found = correction_table(n_terms).at(lambda);
  for (unsigned int j = 0; j < n_terms; ++j)
    found[0].kernel[j] -= on_boundary[j];
  std::array<NearCorrection, 2> result;
  for (unsigned int order = 0; order < 2; ++order)
    result[order] = {to_space(found[order].kernel.data(), n_terms),
                     to_space(found[order].jump.data(), n_terms + 1)};
  return result;
}

} // namespace ibim::internal
