#pragma once

#include "potentials/incident.h"

#include <deque>

namespace ibim::internal {

/// A solution on one side of the boundary or on both: layer potentials, a constant, and perhaps an
/// incident potential.
struct Potential {
  KernelPointer kernel;
  std::optional<Side> side; ///< None if it is on both.
  Densities densities;
  double constant = 0;
  std::shared_ptr<const Incident> incident;

  /// The part of that which the layers already hold: that of the sources on the other side.
  std::shared_ptr<const Incident> held = nullptr;
};

/// What the Solver gives for an Equation.
struct Solution {
  const Communicator &comm() const { return boundary->comm(); }

  /// None if it is on both.
  std::optional<Side> side() const {
    return potentials.size() == 1 ? potentials[0].side : std::nullopt;
  }

  Solution without_incident() const;

  /// Of one that has none.
  Solution with_incident(const std::shared_ptr<const Incident> &incident) const;

  /// On the boundary, from the side that was solved on or else from outside. On a screen that is
  /// the side to which the normal points.
  std::vector<double> normal_derivatives(double max_bytes) const;

  std::shared_ptr<const Boundary> boundary;
  /// One, or that for the inside and then that for the outside.
  std::vector<Potential> potentials;

  /// On the boundary, from the side that was solved on or else from outside. The fluxes are there
  /// only if the equation needed them.
  Traces traces;
  double largest_value = 0; ///< Of those values.

  /// If the solver was given a start: by how much that was off on the boundary, at each node.
  std::vector<double> correction;

  /// If it was: what the rows lacked at that start, relative to the largest value.
  std::vector<float> first_residual;

  /// What the rows lack of the right hand side. It is kept only if the equation is stationary.
  std::vector<double> residual;

  /// An estimate of what the solver has left, relative to the largest value.
  double solver_error = 0;
  /// The most that a residual was seen to change the potential, relative to its own size.
  double sensitivity = 0;
  /// By how much this problem is seen to amplify the rule's error, beyond what is usual.
  double amplification = 1;
  unsigned int n_iterations = 0;

  bool has_lone_sheets = false; ///< As in BoundarySums.
  bool has_diagonal = false;    ///< As in the Equation.
  bool is_dirichlet = false;    ///< As in the Equation.
  bool has_zero_data = false;   ///< As in the Equation.
};

using Solutions = std::vector<std::shared_ptr<const Solution>>;

/// The sum of some solutions of one kind on one boundary, each times its factor.
Solution combine(const Solutions &solutions, const std::vector<double> &factors);

/// Evaluates solutions of one kind on one boundary at some targets. They share its sums.
class Evaluator {
public:
  /// The solution's boundary must outlive it. Its side takes the place of that in the options,
  /// unless it is on both.
  Evaluator(const Solution &like, const std::vector<Vec3> &targets, TargetOptions options,
            unsigned int n_solutions, const MemoryBudget &memory);

  /// Without the incident potential.
  PointPotentials induced(const Solution &solution);

  PointPotentials total(const Solution &solution);

private:
  PointPotentials evaluate(const Solution &solution, bool with_incident);

  const std::vector<Vec3> &targets;
  std::deque<TargetSums> sums; ///< By potential.
};

} // namespace ibim::internal
