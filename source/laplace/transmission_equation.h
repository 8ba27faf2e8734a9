#pragma once

#include "potentials/incident.h"
#include "solver/equation.h"

namespace ibim::internal {

/// What fills one side of a boundary.
struct Medium {
  double permittivity;

  /// The sources on that side, with its kernel. It must solve that kernel's equation on the other
  /// side.
  Incident sources;
};

/**
 * Two media with different kernels, by Juffer's equations. The unknowns are u at the nodes, and
 * then its inner derivative times a length. The hypersingular terms of the two sides cancel, so the
 * system is of the second kind. (doc/method_screening.md, eq. 35)
 */
class TransmissionEquation : public Equation {
public:
  /// @throws InvalidInput if the sources' potential is not finite on the boundary.
  TransmissionEquation(const Boundary &boundary, const Medium &inside, const Medium &outside);

  Image apply(BoundarySums &sums, const std::vector<double> &unknowns,
              Accuracy accuracy) const override;
  std::vector<double> unknowns_like(const Solution &other,
                                    Interpolation &interpolate) const override;
  std::vector<Potential> potentials(const std::vector<double> &unknowns) const override;
  Traces whole_traces(Traces traces) const override { return traces; }
  double row_unit(std::size_t /*node*/) const override { return 1; }
  double residual_size(const std::vector<double> &residual) const override {
    return unknowns_size(residual);
  }
  Weights weights() const override;
  double unknowns_size(const std::vector<double> &unknowns) const override;

private:
  /// Those of Green's representation of the solution on one side.
  Densities densities_of(const std::vector<double> &unknowns, Side side) const;

  const Rule &rule;
  const double ratio; ///< Of the permittivity outside to that inside.
  const std::shared_ptr<const Incident> inner;
  const std::shared_ptr<const Incident> outer;
  std::vector<double> lengths; ///< By node: the unit of the derivative.
};

} // namespace ibim::internal
