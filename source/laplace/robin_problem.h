#pragma once

#include "laplace/robin_equation.h"
#include "solver/potential_goal.h"

namespace ibim::internal {

/**
 * A u + B du/dn = G, which may have no solution or several. On one grid a small net flux looks like
 * the rule's own error, and a singular problem like a sensitive one, so this follows both from grid
 * to grid.
 */
class RobinProblem : public Problem {
public:
  /// A, B and G.
  using Coefficients = std::array<std::shared_ptr<const NodeFunction>, 3>;

  RobinProblem(KernelPointer kernel, const Side side, Coefficients coefficients,
               const double tolerance)
      : kernel(std::move(kernel)), side(side), coefficients(std::move(coefficients)),
        tolerance(tolerance) {}

  std::unique_ptr<Equation> equation(Solver &solver) override;
  void add_data(Needs &needs) const override;
  double decay_length() const override { return kernel->decay_length(); }
  double doubt() const override { return may_be_singular ? 1 : imbalance.relative; }
  std::vector<std::string> doubts_on_one_grid(const Boundary &boundary) const override;

private:
  void follow_flux(const Imbalance &next, const Boundary &boundary);
  void follow_amplification(double next);

  const KernelPointer kernel;
  const Side side;
  const Coefficients coefficients;
  const double tolerance;

  // Of the last grid.
  Imbalance imbalance;
  std::optional<double> flux_change; ///< Of the relative net flux, from the grid before.
  std::optional<double> amplification;
  bool may_be_singular = false;
};

} // namespace ibim::internal
