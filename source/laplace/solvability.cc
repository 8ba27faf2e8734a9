#include "laplace/solvability.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"

namespace ibim::internal {
namespace {

/// A problem that amplifies its data this much counts as singular.
constexpr double singular_amplification = 1e5;
/// One that amplifies them less than this does not, whatever the next grid shows.
constexpr double harmless_amplification = 5;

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

} // namespace

double Solvability::check(Solver &solver, const Equation &equation) {
  const Imbalance &imbalance = equation.imbalance;
  const double relative = imbalance.relative;
  const double share = std::copysign(relative, imbalance.flux);
  const double change = last_share ? std::abs(share - *last_share) : 0.05;
  // Where the data jump, the rule's error is erratic, and two grids often agree on it by luck.
  const double doubt = change < 1e-4 * relative ? change : std::max(change, last_change);
  if (relative > std::max(tolerance, 10 * (imbalance.noise + doubt + solver.boundary->accuracy)))
    refuse_flux(imbalance, solver.boundary->dim());
  last_share = share;
  last_change = change;
  if (equation.unsafe_wave_number == 0)
    return relative;

  const double amplification = solver.probe_amplification(equation);
  if (amplification > singular_amplification)
    throw InvalidInput(
        concat("The Robin problem is singular, or so nearly that it amplifies its data ",
               rounded(amplification),
               " times: it has no unique solution. Change A or B; A B >= 0 is safe inside, and A B "
               "<= 0 outside."));
  const double growth = amplification / last_amplification.value_or(amplification);
  last_amplification = amplification;
  return amplification > harmless_amplification && std::abs(growth - 1) > 0.2 ? 1 : relative;
}

void Solvability::check_once(Solver &solver, const Equation &equation,
                             std::vector<std::string> &warnings) {
  const Boundary &boundary = *solver.boundary;
  const Imbalance &imbalance = equation.imbalance;
  if (imbalance.relative > std::max({1e-2, 100 * boundary.accuracy, 10 * imbalance.noise}))
    refuse_flux(imbalance, boundary.dim());
  if (check(solver, equation) > tolerance)
    warnings.push_back(describe(imbalance, boundary.dim()) +
                       ". It was taken for the grid's error, and removed.");
  if (last_amplification > 0.01 / boundary.accuracy)
    warnings.emplace_back("The Robin problem is singular, or too nearly so for this grid.");
}

} // namespace ibim::internal
