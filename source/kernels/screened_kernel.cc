#include "kernels/screened_kernel.h"

#include <ibim/base/exceptions.h>

#include "base/gauss.h"
#include "base/text.h"
#include "base/vec3.h"
#include "kernels/laplace_kernel.h"
#include "kernels/tuning.h"

#include <boost/math/special_functions/bessel.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/screened_kernel.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

void evaluate_yukawa(const double kappa, const double *r_squares, const std::size_t n,
                     const RadialArrays results) {
  constexpr double largest_exponent = 700; // Highway's exponential is not defined far beyond.
  for (std::size_t i = 0; i < n; i += lanes) {
    const V r_square = load(r_squares + i);
    const V root = reciprocal_sqrt(r_square);
    const V x = all(kappa) * r_square * root;
    const V value =
        all(0.25 / M_PI) * root * hn::Exp(tag, hn::Neg(hn::Min(x, all(largest_exponent))));
    const V slope = value * (all(1) + x) * root * root;
    store(value, results.values + i);
    store(slope, results.slopes + i);
    if (results.bends != nullptr)
      store((all(3) * slope + all(kappa * kappa) * value) * root * root, results.bends + i);
  }
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(evaluate_yukawa);

namespace {

double bessel_k(const int order, const double x) {
  namespace policies = boost::math::policies;
  using Policy = policies::policy<policies::promote_double<false>,
                                  policies::overflow_error<policies::ignore_error>,
                                  policies::domain_error<policies::ignore_error>>;
  return boost::math::cyl_bessel_k(order, x, Policy());
}

/// The integral of G over the unit ball, for a screening x below one. Its closed forms cancel
/// there.
double mass_of_unit_ball(const unsigned int dim, const double x) {
  constexpr unsigned int n_terms = 20;
  constexpr double euler_gamma = 0.57721566490153286;
  double sum = 0;
  double term = dim == 3 ? 1 : 0.25;
  double digamma = -euler_gamma; // At k + 1.
  for (unsigned int k = 0; k < n_terms; ++k) {
    const double next_digamma = digamma + 1. / (k + 1);
    sum += dim == 3 ? term / (k + 2) : term * (digamma + next_digamma - 2 * std::log(x / 2));
    term *= dim == 3 ? -x / (k + 1) : x * x / (4. * (k + 1) * (k + 2));
    digamma = next_digamma;
  }
  return sum;
}

class ScreenedKernel : public Kernel {
public:
  ScreenedKernel(const unsigned int dim, const double kappa)
      : Kernel(dim, kappa * kappa, tuning::screening::relative_cost[dim - 2]), kappa(kappa) {}

  Radial operator()(const double r_square) const override {
    const double r = std::sqrt(r_square);
    const double x = kappa * r;
    const double value = (dim == 2 ? bessel_k(0, x) : std::exp(-x) / r) / full_angle(dim);
    const double slope =
        (dim == 2 ? x * bessel_k(1, x) / full_angle(2) : (1 + x) * value) / r_square;
    return {value, slope, (dim * slope + shift * value) / r_square};
  }

  void evaluate(const double *r_squares, const std::size_t n,
                const RadialArrays &results) const override {
    if (dim == 3)
      return HWY_DYNAMIC_DISPATCH(evaluate_yukawa)(kappa, r_squares, n, results);
    for (std::size_t i = 0; i < n; ++i) {
      const Radial g = (*this)(r_squares[i]);
      results.values[i] = g.value;
      results.slopes[i] = g.slope;
      if (results.bends != nullptr)
        results.bends[i] = g.bend;
    }
  }

  /// The heat kernel times exp(-shift t), integrated over the times t beyond delta^2 / 4, by
  /// Gauss's rule in log(t).
  Radial smoothed(const double delta, const double r_square) const override {
    using namespace tuning::screening;
    const GaussRule &gauss = gauss_rule(n_points);
    const double first = delta * delta / 4;
    Radial sum{0, 0, 0};
    for (double start = first; shift * (start - first) < last_exponent;) {
      const double length =
          std::min(1., exponent_per_interval / (shift * start + r_square / (4 * start)));
      for (unsigned int i = 0; i < n_points; ++i) {
        const double t = start * std::exp(length * gauss.points[i]);
        const double term = length * gauss.weights[i] * std::exp(-shift * t - r_square / (4 * t)) /
                            (4 * M_PI * (dim == 3 ? std::sqrt(4 * M_PI * t) : 1));
        sum = {sum.value + term, sum.slope + term / (2 * t), sum.bend + term / (4 * t * t)};
      }
      start *= std::exp(length);
    }
    return sum;
  }

  double truncated_transform(const double radius, const double k) const override {
    const double x = kappa * radius;
    if (k == 0 && x < 1)
      return radius * radius * mass_of_unit_ball(dim, x);
    const double y = std::max(k * radius, near_zero);
    const double at_edge = dim == 3 ? std::exp(-x) * (std::cos(y) + x * std::sin(y) / y)
                                    : x * j0(y) * bessel_k(1, x) - y * j1(y) * bessel_k(0, x);
    return (1 - at_edge) / (k * k + shift);
  }

  KernelPointer principal_part() const override { return laplace_kernel(dim); }

private:
  double kappa;
};

} // namespace

KernelPointer screened_kernel(const unsigned int dim, const double kappa) {
  // Beyond these its square is no normal number.
  if (!(kappa == 0 || (kappa >= near_zero && kappa <= 1 / near_zero)))
    throw InvalidInput(
        concat("The screening is ", kappa,
               ". Give a finite one that is positive, or 0 for Laplace's equation."));
  return kappa == 0 ? laplace_kernel(dim) : std::make_shared<ScreenedKernel>(dim, kappa);
}

} // namespace ibim::internal
#endif
