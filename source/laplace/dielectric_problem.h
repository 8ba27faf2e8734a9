#pragma once

#include "solver/boundary_equation.h"
#include "solver/potential_goal.h"

namespace ibim::internal {

/// Bodies of one permittivity in a medium of another. The unknown is the induced charge.
/// (doc/method_solver.md, eq. 21)
class DielectricEquation : public BoundaryEquation {
public:
  /// @param ratio Of the permittivity inside to that outside.
  /// @throws InvalidInput if the incident potential is not finite on the boundary.
  DielectricEquation(const Topology &topology, double ratio, std::shared_ptr<const Incident> given);
};

class DielectricProblem : public Problem {
public:
  /// @param given Its poles have the strengths of charges in a vacuum.
  DielectricProblem(const double inside, const double outside, Incident given)
      : inside(inside), outside(outside), given(std::move(given)) {}

  std::unique_ptr<Equation> equation(Solver &solver) override;
  void add_data(Needs &needs) const override;

private:
  const double inside;
  const double outside;
  const Incident given;
};

} // namespace ibim::internal
