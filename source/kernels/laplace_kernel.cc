#include "kernels/laplace_kernel.h"

#include "base/vec3.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/laplace_kernel.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

void evaluate_laplace(const unsigned int dim, const double *r_squares, const std::size_t n,
                      const RadialArrays results) {
  const V factor = all(0.25 / M_PI);
  for (std::size_t i = 0; i < n; i += lanes) {
    const V r_square = load(r_squares + i);
    const V root = dim == 2 ? all(1) : reciprocal_sqrt(r_square);
    const V inverse = dim == 2 ? all(1) / r_square : root * root;
    const V value = dim == 2 ? hn::Neg(factor) * hn::Log(tag, r_square) : factor * root;
    const V slope = (dim == 2 ? factor + factor : value) * inverse;
    store(value, results.values + i);
    store(slope, results.slopes + i);
    if (results.bends != nullptr)
      store(all(dim) * slope * inverse, results.bends + i);
  }
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(evaluate_laplace);

namespace {

/// erf(r) / r, or -(log(q) + E1(q)) / 2 in 2D, at q = r^2. Below q = 1 it is summed as a Taylor
/// series, since the closed forms cancel there.
Radial smoothed_over_unit_width(const unsigned int dim, const double q) {
  if (q < 1) {
    constexpr double euler_gamma = 0.57721566490153286;
    Radial sum{dim == 2 ? euler_gamma / 2 : 0, 0, 0};
    double term = dim == 2 ? 1 : M_2_SQRTPI; // times (-q)^k / k!
    for (double k = 0; std::abs(term) > epsilon / 16; ++k, term *= -q / k) {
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

class LaplaceKernel : public Kernel {
public:
  explicit LaplaceKernel(const unsigned int dim) : Kernel(dim, 0) {}

  Radial operator()(const double r_square) const override {
    const double inverse_square = 1 / r_square;
    const double value =
        dim == 2 ? std::log(r_square) * (-0.25 / M_PI) : std::sqrt(inverse_square) * (0.25 / M_PI);
    const double slope = (dim == 2 ? 0.5 / M_PI : value) * inverse_square;
    return {value, slope, dim * slope * inverse_square};
  }

  void evaluate(const double *r_squares, const std::size_t n,
                const RadialArrays &results) const override {
    HWY_DYNAMIC_DISPATCH(evaluate_laplace)(dim, r_squares, n, results);
  }

  Radial smoothed(const double delta, const double r_square) const override {
    const double per_square = 1 / (delta * delta);
    const Radial g = smoothed_over_unit_width(dim, r_square * per_square);
    const double unit = (dim == 2 ? 1 : 1 / delta) / full_angle(dim);
    return {unit * (g.value - (dim == 2 ? std::log(delta) : 0)), unit * per_square * g.slope,
            unit * per_square * per_square * g.bend};
  }

  double truncated_transform(const double radius, const double k) const override {
    const double x = std::max(k * radius, near_zero);
    if (dim == 3)
      return 2 * std::pow(radius * std::sin(x / 2) / x, 2);
    const double of_unit_radius = k == 0 ? 0.25 : (1 - j0(x)) / (x * x);
    return radius * radius * (of_unit_radius - std::log(radius) * j1(x) / x);
  }

  KernelPointer principal_part() const override { return laplace_kernel(dim); }
};

} // namespace

const KernelPointer &laplace_kernel(const unsigned int dim) {
  static const std::array<KernelPointer, 2> kernels{std::make_shared<LaplaceKernel>(2),
                                                    std::make_shared<LaplaceKernel>(3)};
  return kernels.at(dim - 2);
}

} // namespace ibim::internal
#endif
