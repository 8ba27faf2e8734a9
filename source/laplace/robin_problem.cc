#include "laplace/robin_problem.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "laplace/tuning.h"

namespace ibim::internal {
namespace {

std::string describe(const Imbalance &imbalance, const unsigned int dim) {
  return concat("The Neumann data have a net flux of ", imbalance.flux, ", or ",
                rounded(100 * imbalance.relative),
                "% of their magnitude, through the boundary of the region at ",
                point_text(imbalance.where, dim));
}

[[noreturn]] void refuse_flux(const Imbalance &imbalance, const unsigned int dim) {
  throw InvalidInput(
      describe(imbalance, dim) +
      ", so there is no solution. Give data with mean zero for each bounded region.");
}

/// The most that the equation amplifies some smooth data with waves up to its unsafe wave number.
/// It is without bound as the grid is refined if the problem is singular.
double probe_amplification(Solver &solver, RobinEquation probe) {
  using namespace tuning::robin;
  // No symmetry of a shape makes all of these waves orthogonal to a null vector.
  constexpr double golden_angle = 2.4;
  const Rule &rule = *solver.boundary->rule;
  const Vec3 origin = rule.shape->domain.bounds.center();
  const double highest =
      probe_band_margin * probe.unsafe_wave_number + probe_radians_across / rule.largest_length();
  std::fill(probe.right_hand_side.begin(), probe.right_hand_side.end(), 0);
  for (double k = 1; k <= n_probe_waves; ++k) {
    const Vec3 wave =
        (highest * k / n_probe_waves) *
        Vec3{{std::cos(golden_angle * k), std::sin(golden_angle * k), std::cos(k * k)}};
    for (std::size_t i = 0; i < rule.size(); ++i)
      probe.right_hand_side[i] += std::cos(dot(wave, rule.nodes[i].point - origin) + k);
  }
  const double largest = rule.comm().max(max_norm(probe.right_hand_side));
  return solver.solve(probe, probe_accuracy).largest_value / largest;
}

} // namespace

std::unique_ptr<Equation> RobinProblem::equation(Solver &solver) {
  const Rule &rule = *solver.boundary->rule;
  const auto values = [&](const std::size_t k, const char *name) {
    return rule.values(*coefficients[k], name).values;
  };
  auto equation = std::make_unique<RobinEquation>(
      solver.topology, kernel, side,
      RobinValues{values(0, "Robin coefficient A"), values(1, "Robin coefficient B"),
                  values(2, "boundary condition's value")});
  equation->has_zero_data = rule.is_proved_zero(*coefficients[2]);
  follow_flux(equation->imbalance, *solver.boundary);
  if (equation->unsafe_wave_number > 0)
    follow_amplification(probe_amplification(solver, *equation));
  return equation;
}

void RobinProblem::add_data(Needs &needs) const {
  for (const std::shared_ptr<const NodeFunction> &function : coefficients)
    needs.add(*function);
}

void RobinProblem::follow_flux(const Imbalance &next, const Boundary &boundary) {
  const auto share = [](const Imbalance &of) { return std::copysign(of.relative, of.flux); };
  const double change =
      flux_change ? std::abs(share(next) - share(imbalance)) : tuning::net_flux::first_error;
  // Where the data jump, the rule's error is erratic, and two grids often agree on it by luck.
  const double error = change < tuning::net_flux::sure_agreement * next.relative
                           ? change
                           : std::max(change, flux_change.value_or(0));
  if (next.relative >
      std::max(tolerance, tuning::net_flux::margin * (next.noise + error + boundary.accuracy)))
    refuse_flux(next, boundary.dim());
  imbalance = next;
  flux_change = change;
}

void RobinProblem::follow_amplification(const double next) {
  if (next > tuning::robin::singular_amplification)
    throw InvalidInput(concat(
        "The Robin problem is singular, or so nearly that it amplifies its data ", rounded(next),
        " times: it has no unique solution. Change A or B; A B >= 0 is safe inside, and A B <= 0 "
        "outside."));
  may_be_singular =
      next > tuning::robin::harmless_amplification &&
      std::abs(next / amplification.value_or(next) - 1) > tuning::robin::settled_change;
  amplification = next;
}

std::vector<std::string> RobinProblem::doubts_on_one_grid(const Boundary &boundary) const {
  const double error = tuning::net_flux::single_grid_margin * boundary.accuracy;
  if (imbalance.relative > std::max({tuning::net_flux::largest_on_single_grid, error,
                                     tuning::net_flux::margin * imbalance.noise}))
    refuse_flux(imbalance, boundary.dim());
  std::vector<std::string> doubts;
  if (imbalance.relative > tolerance)
    doubts.push_back(describe(imbalance, boundary.dim()) +
                     ". It was taken for the grid's error, and removed.");
  if (amplification > 1 / error)
    doubts.emplace_back("The Robin problem is singular, or too nearly so for this grid.");
  return doubts;
}

} // namespace ibim::internal
