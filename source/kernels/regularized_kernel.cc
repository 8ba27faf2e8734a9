#include "kernels/regularized_kernel.h"

#include "base/vec3.h"
#include "kernels/correction_table.h"
#include "kernels/tuning.h"

namespace ibim::internal {
namespace {

/// The mollifier has unit integral over a plane, and vanishing moments. It is twice the kernel of
/// the jump on a sheet, which gives half the density.
GaussianSpectrum mollifier_of(const unsigned int n_terms) {
  GaussianSpectrum spectrum = correction_table(n_terms - 1).at(0).jump;
  for (double &coefficient : spectrum.c)
    coefficient *= 2;
  return spectrum;
}

GaussianSpectrum terms_of(const Regularization &regularization) {
  GaussianSpectrum terms = correction_table(regularization.n_terms).at(0).kernel;
  if (regularization.diagonal != 0) {
    const GaussianSpectrum mollifier = mollifier_of(regularization.n_terms);
    for (unsigned int j = 0; j < terms.size; ++j)
      terms.c[j] -= regularization.diagonal * mollifier.c[j];
  }
  return terms;
}

} // namespace

RegularizedKernel::RegularizedKernel(KernelPointer given_kernel,
                                     const Regularization &regularization)
    : kernel(std::move(given_kernel)), regularization(regularization),
      shift_of_s(kernel->shift * regularization.delta * regularization.delta / 4),
      terms(terms_of(regularization)), terms_in_space(in_space(terms)) {}

GaussianPolynomial RegularizedKernel::in_space(const GaussianSpectrum &spectrum) const {
  return spectrum.shifted(shift_of_s).in_space(kernel->dim);
}

Radial RegularizedKernel::operator()(const double r_square) const {
  const double delta = regularization.delta;
  const Radial smoothed = kernel->smoothed(delta, r_square);
  const Radial rest = terms_in_space.radial(kernel->dim == 2 ? 1 : 1 / delta, delta, r_square);
  return {smoothed.value + rest.value, smoothed.slope + rest.slope, smoothed.bend + rest.bend};
}

SmoothKernel RegularizedKernel::for_sums(const double accuracy, const SumUse use) const {
  SmoothKernel result;
  result.use = use;
  result.dim = kernel->dim;
  result.far_field = kernel;
  result.range = regularization.range(accuracy);
  const double level = use == SumUse::single_layer_values ? tuning::truncation::level_for_values
                                                          : tuning::truncation::level_at_bandwidth;
  result.bandwidth = regularization.bandwidth(terms.size - 1, level * accuracy);
  result.at = *this;
  result.residual_transform = [square = std::pow(regularization.delta, 2), t = shift_of_s,
                               c = terms](const double k_square) {
    const double s = std::max(k_square * square / 4 + t, near_zero);
    return square * (-std::expm1(-s) / (4 * s) - c(s));
  };
  return result;
}

SmoothKernel RegularizedKernel::mollifier(const double accuracy) const {
  const GaussianSpectrum spectrum = mollifier_of(regularization.n_terms + 1);
  const double delta = regularization.delta;
  SmoothKernel result;
  result.dim = kernel->dim;
  result.range = regularization.reach(accuracy);
  result.bandwidth = regularization.bandwidth(spectrum.size - 1, accuracy);
  result.at = [delta, shape = spectrum.in_space(result.dim),
               factor = delta / std::pow(delta, result.dim)](const double r_square) {
    return shape.radial(factor, delta, r_square);
  };
  result.residual_transform = [delta, spectrum](const double k_square) {
    return -delta * spectrum(k_square * delta * delta / 4);
  };
  return result;
}

GaussianPolynomial RegularizedKernel::diagonal_part() const {
  return in_space(mollifier_of(regularization.n_terms));
}

std::array<NearCorrection, 2> RegularizedKernel::correction(const double distance,
                                                            const bool with_derivative) const {
  const CorrectionTable &table = correction_table(regularization.n_terms);
  const double lambda = std::abs(distance) / regularization.delta;
  CorrectionTable::Coefficients at = table.at(lambda);
  CorrectionTable::Coefficients by_lambda =
      with_derivative ? table.derivative_at(lambda) : CorrectionTable::Coefficients();

  // The kernel's part is even in the distance, and the jump is odd.
  const double sign = std::copysign(1, distance);
  for (unsigned int j = 0; j < at.jump.size; ++j) {
    at.kernel.c[j] -= terms.c[j];
    at.jump.c[j] *= sign;
    by_lambda.kernel.c[j] *= sign;
  }
  return {NearCorrection{in_space(at.kernel), in_space(at.jump)},
          NearCorrection{in_space(by_lambda.kernel), in_space(by_lambda.jump)}};
}

double RegularizedKernel::exact_reach(const double accuracy) const {
  // The terms of a polynomial cancel, but their rounding errors do not. The jump's are the largest.
  GaussianPolynomial bound = correction(0, false)[0].jump;
  for (double &coefficient : bound.coefficients)
    coefficient = std::abs(coefficient);
  // Rings of unit steps in q, each of area pi, from the outside in.
  double error = 0;
  for (double q = std::pow(Regularization::largest_lambda, 2); q > 0; --q)
    if (error += tuning::truncation::float_rounding * M_PI * bound(q - 0.5); error > accuracy)
      return regularization.delta * std::sqrt(q);
  return 0;
}

} // namespace ibim::internal
