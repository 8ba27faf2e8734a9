#include <ibim/laplace/capacitance.h>

#include "laplace/refined_solution.h"

namespace ibim {
namespace {
using namespace internal;

/// The charge could agree by luck, but hardly together with its centre and the area.
double change_in_charge(const DirichletSolution &coarser, const DirichletSolution &finer) {
  const Box &bounds = finer.rule->bounds;
  const auto [old_charge, old_moments] = coarser.charge(bounds.center());
  const auto [charge, moments] = finer.charge(bounds.center());
  return 2 * std::max({std::abs(old_charge / charge - 1),
                       max_norm(old_moments - moments) / (charge * bounds.longest_side() / 2),
                       std::abs(coarser.rule->measure / finer.rule->measure - 1) / 2});
}

Capacitance to_result(const RefinedSolution &refined, const Tolerance tolerance) {
  return {
      refined.report, refined.solution->charge({}).first / (4 * M_PI), {refined, tolerance, {}}};
}

} // namespace

Capacitance capacitance(const Geometry<2, 3> &geometry, const Options &options) {
  return to_result(solve_to_tolerance(geometry.internal_shape(), Side::outside,
                                      FootFunction(3, "1"), options, change_in_charge),
                   options.tolerance);
}

Capacitance capacitance(const ImplicitSurfaceQuadrature<2, 3> &quadrature, const Options &options) {
  return to_result(
      solve_on_rule(quadrature.internal_rule(), Side::outside, FootFunction(3, "1"), options),
      options.tolerance);
}

} // namespace ibim
