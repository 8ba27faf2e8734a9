#pragma once

#include "solver/boundary_equation.h"
#include "solver/potential_goal.h"

namespace ibim::internal {

/// Bodies of one permittivity in a medium of another. The unknown is the induced charge.
/// (doc/method_solver.md, eq. 21)
class DielectricEquation : public BoundaryEquation {
public:
  /// @param ratio Of the permittivity inside to that outside.
  /// @param sides Of the poles.
  /// @throws InvalidInput if the incident potential is not finite on the boundary.
  DielectricEquation(const Topology &topology, double ratio, std::shared_ptr<const Incident> given,
                     const std::vector<Side> &sides = {});
};

class DielectricProblem : public Problem {
public:
  /// @param given It has the kernel of the outside. Its poles have the strengths of charges in a
  /// vacuum.
  DielectricProblem(const double inside, const double outside, KernelPointer inner_kernel,
                    Incident given)
      : inside(inside), outside(outside), inner_kernel(std::move(inner_kernel)),
        given(std::move(given)) {}

  std::unique_ptr<Equation> equation(Solver &solver) override;
  void add_data(Needs &needs) const override;

  double decay_length() const override {
    return std::min(inner_kernel->decay_length(), given.kernel->decay_length());
  }

private:
  const double inside;
  const double outside;
  const KernelPointer inner_kernel;
  const Incident given;
};

} // namespace ibim::internal
