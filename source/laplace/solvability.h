#pragma once

#include "laplace/solver.h"

namespace ibim::internal {

/**
 * Whether a problem has just one solution. On one grid a small net flux looks like the rule's own
 * error, and a singular problem like a sensitive one, so this follows both from grid to grid.
 */
class Solvability {
public:
  explicit Solvability(const double tolerance) : tolerance(tolerance) {}

  /**
   * Takes the equation on the next grid.
   * @returns a relative error that stands for what is still in doubt.
   * @throws InvalidInput if there is no doubt that it has no solution, or several.
   */
  double check(Solver &solver, const Equation &equation);

  /// The same if there will be no other grid. A doubt is a warning.
  void check_once(Solver &solver, const Equation &equation, std::vector<std::string> &warnings);

private:
  double tolerance;
  std::optional<double> last_share; ///< The net flux over the data's magnitude.
  double last_change = 0;           ///< Of that, from the grid before.
  std::optional<double> last_amplification;
};

} // namespace ibim::internal
