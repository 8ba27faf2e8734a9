#include <ibim/quadrature/integrate.h>

#include <ibim/base/exceptions.h>

#include "base/accumulate.h"
#include "integrals/tuning.h"
#include "solver/refinement/refinement.h"

namespace ibim {
namespace {
using namespace internal;

Strategy integral_strategy(const bool is_curve) {
  using namespace tuning::integration;
  Strategy strategy;
  strategy.resolution = &Resolution::for_integrals;
  strategy.least_ratio = least_ratio;
  strategy.safety = safety;
  strategy.rounding = rounding;
  strategy.patient_nodes = is_curve ? patient_nodes_on_curves : patient_nodes_on_surfaces;
  strategy.max_nodes = is_curve ? max_nodes_on_curves : max_nodes_on_surfaces;
  strategy.amplification_on_levels = amplification_on_levels;
  return strategy;
}

/// Where an integrand's magnitude is, and how far it spreads.
struct Frame {
  Vec3 center;
  double radius;
};

/// An integral, with the integrand's moments in its own frame. The integral of a sharp peak may
/// agree on two grids by luck, but hardly all of its moments too.
struct Sums {
  double value;
  double magnitude;
  Vec3 first_moments;
  double second_moment;
  Frame frame;
  bool is_sharply_cut;

  /// The largest relative difference.
  double distance(const Sums &other) const {
    const double difference =
        std::max({std::abs(value - other.value), max_norm(first_moments - other.first_moments),
                  std::abs(second_moment - other.second_moment)});
    return difference > 0 ? difference / std::max(magnitude, other.magnitude) : 0;
  }
};

Frame frame_of(const Rule &rule, const std::vector<double> &values) {
  const Vec3 middle = rule.bounds.center();
  const auto sums = rule.comm().sum_each(accumulate(rule.size(), [&](const std::size_t i) {
    const double term = std::abs(rule.weights[i] * values[i]);
    const Vec3 offset = rule.nodes[i].point - middle;
    return std::array{term, term * offset[0], term * offset[1], term * offset[2],
                      term * norm_square(offset)};
  }));
  const double size = rule.bounds.longest_side();
  if (sums[0] == 0)
    return {middle, size};
  const Vec3 mean = (1 / sums[0]) * Vec3{{sums[1], sums[2], sums[3]}};
  return {middle + mean, std::sqrt(std::max(sums[4] / sums[0] - norm_square(mean),
                                            tuning::integration::least_variance * size * size))};
}

Sums sum(const Rule &rule, const NodeFunction &integrand, const std::optional<Frame> &given_frame) {
  const Rule::Values at_nodes = rule.values(integrand, "integrand");
  const std::vector<double> &sharp_weights =
      rule.sharp_weights.empty() ? rule.weights : rule.sharp_weights;
  const bool is_continued = rule.comm().all(at_nodes.is_continued);
  const std::vector<double> &weights = is_continued ? rule.weights : sharp_weights;
  const Frame frame = given_frame ? *given_frame : frame_of(rule, at_nodes.values);
  const auto sums = rule.comm().sum_each(accumulate(rule.size(), [&](const std::size_t i) {
    const double term = weights[i] * at_nodes.values[i];
    const Vec3 x = (1 / frame.radius) * (rule.nodes[i].point - frame.center);
    return std::array{term,        std::abs(sharp_weights[i] * at_nodes.values[i]),
                      term * x[0], term * x[1],
                      term * x[2], term * (norm_square(x) - 1)};
  }));
  if (!std::isfinite(sums[0] + sums[1]))
    throw InvalidInput("The integral is too large for double precision. Scale the integrand down.");
  return {sums[0], sums[1], {{sums[2], sums[3], sums[4]}}, sums[5], frame, !is_continued};
}

/// The integrals on the last of some rules, and their change from the one before.
class Integrator {
public:
  explicit Integrator(std::vector<const NodeFunction *> integrands)
      : integrands(std::move(integrands)) {}

  Comparison operator()(const std::shared_ptr<const Rule> &next, const bool compare) {
    Comparison comparison;
    if (compare)
      comparison.change =
          std::max(std::abs(rule->measure / next->measure - 1),
                   next->encloses() ? std::abs(rule->signed_volume - next->signed_volume) /
                                          (next->measure * next->bounds.longest_side() /
                                           tuning::integration::area_times_size_per_volume)
                                    : 0);
    sums.resize(integrands.size());
    for (std::size_t k = 0; k < integrands.size(); ++k) {
      const Sums coarser =
          std::exchange(sums[k], sum(*next, *integrands[k],
                                     compare ? std::optional(sums[k].frame) : std::nullopt));
      comparison.change = larger(comparison.change, compare ? sums[k].distance(coarser) : 0);
      comparison.is_under_resolved = comparison.is_under_resolved || sums[k].is_sharply_cut;
    }
    rule = next;
    return comparison;
  }

  std::vector<Sums> sums;
  std::shared_ptr<const Rule> rule;

private:
  std::vector<const NodeFunction *> integrands;
};

} // namespace

template <int dim, int spacedim>
Integrals<dim, spacedim>
integrate_each(const Geometry<dim, spacedim> &geometry,
               const std::vector<NonDeduced<SurfaceFunction<spacedim>>> &integrands,
               const Options &options) {
  std::vector<const NodeFunction *> functions(integrands.size());
  std::transform(integrands.begin(), integrands.end(), functions.begin(),
                 [](const auto &f) { return &f.internal_function(); });
  Integrator integrator(functions);
  Needs needs;
  for (const NodeFunction *function : functions)
    needs.add(*function);
  const Communicator comm(options.communicator);
  Report report = comm.together([&] {
    return refine(geometry.internal_shape(), integral_strategy(dim == 1), needs, options, comm,
                  std::ref(integrator))
        .report;
  });
  std::size_t n_zero = 0;
  std::size_t n_proved = 0;
  for (std::size_t k = 0; k < functions.size(); ++k)
    if (integrator.sums[k].magnitude == 0) {
      ++n_zero;
      n_proved += integrator.rule->is_proved_zero(*functions[k]) ? 1 : 0;
    }
  if (n_proved < n_zero || (n_zero > 0 && n_zero == functions.size()))
    note_vanishing_data(report, n_proved == n_zero);
  std::vector<double> values(integrands.size());
  std::transform(integrator.sums.begin(), integrator.sums.end(), values.begin(),
                 [](const Sums &sums) { return sums.value; });
  return {report, values, ImplicitSurfaceQuadrature<dim, spacedim>(integrator.rule)};
}

template <int dim, int spacedim>
Integral<dim, spacedim> integrate(const Geometry<dim, spacedim> &geometry,
                                  const NonDeduced<SurfaceFunction<spacedim>> &integrand,
                                  const Options &options) {
  const Integrals<dim, spacedim> one = integrate_each(geometry, {integrand}, options);
  return {static_cast<const Report &>(one), one.values[0], one.quadrature};
}

template <int dim, int spacedim>
Integrals<dim, spacedim>
integrate_each(const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
               const std::vector<NonDeduced<SurfaceFunction<spacedim>>> &integrands) {
  const Rule &rule = *quadrature.internal_rule();
  Integrals<dim, spacedim> result{rule.report(), {}, quadrature};
  bool is_sharply_cut = false;
  for (const SurfaceFunction<spacedim> &integrand : integrands) {
    const Sums sums = rule.comm().together([&] {
      return sum(rule, integrand.internal_function(), Frame{{}, 1});
    });
    result.values.push_back(sums.value);
    is_sharply_cut = is_sharply_cut || sums.is_sharply_cut;
  }
  if (is_sharply_cut)
    result.warnings.emplace_back(
        "The integrand has no value beyond the cut, so the result is only of first order.");
  return result;
}

template <int dim, int spacedim>
Integral<dim, spacedim> integrate(const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
                                  const NonDeduced<SurfaceFunction<spacedim>> &integrand) {
  const Integrals<dim, spacedim> one = integrate_each(quadrature, {integrand});
  return {static_cast<const Report &>(one), one.values[0], quadrature};
}

template Integrals<1, 2> integrate_each(const Geometry<1, 2> &,
                                        const std::vector<SurfaceFunction<2>> &, const Options &);
template Integrals<1, 3> integrate_each(const Geometry<1, 3> &,
                                        const std::vector<SurfaceFunction<3>> &, const Options &);
template Integrals<2, 3> integrate_each(const Geometry<2, 3> &,
                                        const std::vector<SurfaceFunction<3>> &, const Options &);
template Integrals<1, 2> integrate_each(const ImplicitSurfaceQuadrature<1, 2> &,
                                        const std::vector<SurfaceFunction<2>> &);
template Integrals<1, 3> integrate_each(const ImplicitSurfaceQuadrature<1, 3> &,
                                        const std::vector<SurfaceFunction<3>> &);
template Integrals<2, 3> integrate_each(const ImplicitSurfaceQuadrature<2, 3> &,
                                        const std::vector<SurfaceFunction<3>> &);
template Integral<1, 2> integrate(const Geometry<1, 2> &, const SurfaceFunction<2> &,
                                  const Options &);
template Integral<1, 3> integrate(const Geometry<1, 3> &, const SurfaceFunction<3> &,
                                  const Options &);
template Integral<2, 3> integrate(const Geometry<2, 3> &, const SurfaceFunction<3> &,
                                  const Options &);
template Integral<1, 2> integrate(const ImplicitSurfaceQuadrature<1, 2> &,
                                  const SurfaceFunction<2> &);
template Integral<1, 3> integrate(const ImplicitSurfaceQuadrature<1, 3> &,
                                  const SurfaceFunction<3> &);
template Integral<2, 3> integrate(const ImplicitSurfaceQuadrature<2, 3> &,
                                  const SurfaceFunction<3> &);

} // namespace ibim
