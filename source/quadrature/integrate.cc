#include <ibim/quadrature/integrate.h>

#include "base/accumulate.h"
#include "geometry/foot_function.h"
#include "quadrature/refinement.h"

namespace ibim {
namespace {
using namespace internal;

/// A node costs about 0.1 microseconds, so these limits are a fraction of a second and a few.
constexpr Strategy strategy{&Resolution::for_integrals, 1.1, 2, 4e-15, 1e6, 2e7};

/// An integral, with others on the same rule that would hardly all agree by luck on two grids.
struct Sums {
  double value;
  double magnitude;
  Vec3 value_times_normal;
  double measure;
  double volume;

  /// The largest relative difference.
  double distance(const Sums &other) const {
    const double of_value = std::max(std::abs(value - other.value),
                                     max_norm(value_times_normal - other.value_times_normal));
    const double of_shape =
        std::max(std::abs(other.measure / measure - 1), std::abs(other.volume / volume - 1));
    return std::max(of_value > 0 ? of_value / std::max(magnitude, other.magnitude) : 0, of_shape);
  }
};

Sums sum(const Rule &rule, const FootFunction &integrand) {
  const std::vector<double> values = integrand(rule.feet, "integrand");
  const auto sums = accumulate(rule.size(), [&](const std::size_t i) {
    const double term = rule.weights[i] * values[i];
    const Vec3 &normal = rule.feet[i].normal;
    return std::array{term, std::abs(term), term * normal[0], term * normal[1], term * normal[2]};
  });
  return {sums[0],
          sums[1],
          {{sums[2], sums[3], sums[4]}},
          rule.measure,
          rule.is_clipped ? 1 : rule.signed_volume};
}

} // namespace

template <int dim, int spacedim>
Integral<dim, spacedim> integrate(const Geometry<dim, spacedim> &geometry,
                                  const Integrand<spacedim> &integrand, const Options &options) {
  Sums sums{};
  std::shared_ptr<const Rule> last_rule;
  const Report report = refine(geometry.internal_shape(), strategy, options,
                               [&](const std::shared_ptr<const Rule> &rule, const bool compare) {
                                 const Sums coarser =
                                     std::exchange(sums, sum(*rule, integrand.internal_function()));
                                 last_rule = rule;
                                 return Comparison{compare ? sums.distance(coarser) : 0};
                               });
  return {report, sums.value, ImplicitSurfaceQuadrature<dim, spacedim>(last_rule)};
}

template <int dim, int spacedim>
Integral<dim, spacedim> integrate(const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
                                  const Integrand<spacedim> &integrand) {
  const Rule &rule = *quadrature.internal_rule();
  return {rule.report(), sum(rule, integrand.internal_function()).value, quadrature};
}

template Integral<1, 2> integrate(const Geometry<1, 2> &, const Integrand<2> &, const Options &);
template Integral<2, 3> integrate(const Geometry<2, 3> &, const Integrand<3> &, const Options &);
template Integral<1, 2> integrate(const ImplicitSurfaceQuadrature<1, 2> &, const Integrand<2> &);
template Integral<2, 3> integrate(const ImplicitSurfaceQuadrature<2, 3> &, const Integrand<3> &);

} // namespace ibim
