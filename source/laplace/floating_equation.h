#pragma once

#include "solver/boundary_equation.h"
#include "solver/topology.h"

namespace ibim::internal {

/// Conductors with no net charge in an incident field. Each takes the potential that this asks for.
/// The solution is the induced potential alone: a single layer, with its diagonal.
/// (doc/method_solver.md, eq. 22)
class FloatingEquation : public BoundaryEquation {
public:
  FloatingEquation(const Topology &topology, const Incident &given);

  Image apply(BoundarySums &sums, const std::vector<double> &unknowns,
              Accuracy accuracy) const override;
  std::vector<Potential> potentials(const std::vector<double> &unknowns) const override;
  Traces whole_traces(Traces of_layers) const override { return of_layers; }

private:
  /// Less their mean over each conductor.
  std::vector<double> without_means(std::vector<double> values) const;

  std::vector<unsigned int> conductor_of; ///< By component.
};

} // namespace ibim::internal
