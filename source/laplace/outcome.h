#pragma once

#include <ibim/base/options.h>

#include "laplace/solver.h"

namespace ibim::internal {

/// The public Targets.
struct TargetList {
  std::vector<Vec3> points;
  bool with_gradients = false;
  bool is_everywhere = true;
};

/// What stands behind a LaplaceSolution.
struct Outcome {
  Outcome(std::shared_ptr<const Solution> solved, const Options &options);

  /// The induced potential at any points.
  PointPotentials evaluate(const std::vector<Vec3> &points, bool with_gradients) const;

  TargetOptions target_options(bool with_gradients) const;

  /// Sets the report, and adds a warning if some targets have no value.
  void finish(const Report &given);

  std::shared_ptr<const Solution> solution;
  /// How far on the wrong side a target may be.
  double slack;
  double max_bytes;
  Report report;
  std::shared_ptr<const std::vector<Vec3>> targets = std::make_shared<std::vector<Vec3>>();
  PointPotentials induced{0, false}; ///< At the targets.
};

/// The share of the tolerance that is left to the linear solver.
double solver_accuracy(const Options &options, bool with_gradients);

/// What to say of a solver that has stalled.
std::string stall_warning(double solver_error);

/// Solves on the solver's rule, with no estimate.
std::shared_ptr<const Outcome> solve_once(Solver &solver, const Problem &problem,
                                          const Options &options, const TargetList &targets);

} // namespace ibim::internal
