#pragma once

#include "solver/goal.h"
#include "solver/outcome.h"
#include "solver/tuning.h"

namespace ibim::internal {

/// A connected region inside a shape, or a screen.
struct Conductor {
  unsigned int region;
  Vec3 centroid{};
  double measure = 0;
  double volume = 0; ///< NaN for a screen.
  double size = 0;
};

/// What stands behind a Capacitance: the solutions with one body at 1 and the others at 0.
struct Conductors {

  double largest_entry() const;
  /// Of all bodies joined.
  double total() const;

  /// The potential with the bodies at these. It takes a solve of its own, since `solutions` are
  /// only as exact as their energies need.
  Solution potential(const std::vector<double> &body_potentials) const;

  std::vector<Conductor> bodies;
  Solutions solutions;
  /// By solution, then by body. Its two halves come from different solves, and are not averaged.
  std::vector<std::vector<double>> charges;
  std::vector<Vec3> dipole_moments; ///< By solution, about the middle of its body.
  /// For each body the one of the coarser rule, if it has one. Specks come and go.
  std::vector<std::optional<std::size_t>> matches;
  Options options;
  Report report;
};

class CapacitanceGoal : public Goal {
public:
  explicit CapacitanceGoal(const Options &options);

  Solutions solve(Solver &solver, const Solutions &coarser) override;
  Comparison take(const Solutions &solutions, bool compare, const MemoryBudget &memory) override;

  /// Gives the result away, with this report.
  std::shared_ptr<const Conductors> finish(const Report &report);

private:
  Conductors last;
  Conductors next; ///< Between solve() and take().
  History<std::vector<std::vector<double>>> matrices;
};

} // namespace ibim::internal
