#pragma once

#include "solver/goal.h"

namespace ibim::internal {

/// What stands behind a Polarizability: the induced potentials in a unit field along each axis.
struct Polarization {
  using Matrix = std::array<Vec3, 3>;

  double permittivity = infinity;
  Solutions solutions;
  Matrix matrix{};
  double displaced_volume = 0; ///< With that of cavities.

  Options options;
  Report report;
};

/// The potential -field . (x - origin).
Incident uniform_field(unsigned int dim, const Vec3 &field, const Vec3 &origin);

class PolarizabilityGoal : public Goal {
public:
  /// @param permittivity Relative to the outside. It is infinite for conductors.
  /// @throws InvalidInput if it is negative.
  PolarizabilityGoal(double permittivity, const Options &options);

  Solutions solve(Solver &solver, const Solutions &coarser) override;
  Comparison take(const Solutions &solutions, bool compare, const MemoryBudget &memory) override;

  /// Gives the result away, with this report.
  std::shared_ptr<const Polarization> finish(const Report &report);

private:
  Polarization last;
  Polarization next; ///< Between solve() and take().
  History<Polarization::Matrix> matrices;
};

} // namespace ibim::internal
