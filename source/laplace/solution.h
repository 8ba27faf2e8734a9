#pragma once

#include "laplace/equation.h"
#include "potentials/target_sums.h"

namespace ibim::internal {

/// The solution of an Equation: layer potentials, a constant and perhaps an incident potential.
struct Solution {
  std::shared_ptr<const Boundary> boundary;
  Representation representation;
  std::vector<double> unknowns;
  double constant = 0;
  std::optional<Side> side; ///< None if it is on both.
  std::shared_ptr<const Incident> incident;
  bool is_dirichlet = false;

  /// On the boundary, from the solved side or else from outside. With a double layer there are no
  /// fluxes: see normal_derivatives().
  Traces traces;
  double largest_value = 0; ///< Of those values.

  /// If the solver was given a start: by how much that was off on the boundary, at each node.
  std::vector<double> correction;
  /// An estimate of what the solver has left, relative to the largest value.
  double solver_error = 0;
  /// The most that a change in the data was seen to change the potential.
  double amplification = 0;
  unsigned int n_iterations = 0;
  bool has_lone_sheets = false;
  bool has_zero_data = false; ///< As in the Equation.

  const Communicator &comm() const { return boundary->comm(); }
  Densities densities() const { return representation.densities(*boundary->rule, unknowns); }

  /// Without the incident potential.
  PointPotentials induced(TargetSums &sums) const;

  /// Adds the incident potential, if there is one.
  void add_incident(const std::vector<Vec3> &points, PointPotentials &potentials) const;

  Solution without_incident() const;

  std::vector<double> normal_derivatives(double max_bytes) const;
};

/// The sum of some solutions of one kind on one boundary, each times its factor.
Solution combine(const std::vector<std::shared_ptr<const Solution>> &solutions,
                 const std::vector<double> &factors);

} // namespace ibim::internal
