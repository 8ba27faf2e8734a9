#pragma once

#include <ibim/base/options.h>

#include "solver/recent_values.h"
#include "solver/solution.h"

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

  /// The same without the incident potential.
  Outcome without_incident() const;

  /// Becomes this combination of itself and of the outcomes on the grids before.
  void extrapolate(const std::vector<double> &weights, const std::vector<const Outcome *> &coarser);

  /// The whole potential at any points.
  PointPotentials evaluate(const std::vector<Vec3> &points, bool with_gradients) const;

  TargetOptions target_options(bool with_gradients) const;

  /// Sets the report, and adds a warning if some targets have no value.
  void finish(const Report &given);

  std::shared_ptr<const Solution> solution;
  /// If it is extrapolated: the solutions on coarser grids, each with the factor by which its
  /// difference from the last is added.
  std::vector<std::pair<double, std::shared_ptr<const Solution>>> corrections;

  /// How far on the wrong side a target may be.
  double slack;
  double max_bytes;
  Report report;
  std::shared_ptr<const TargetList> targets = std::make_shared<TargetList>();
  PointPotentials induced{0, false}; ///< At the targets.
  mutable RecentValues recent_values;
};

/// For a solution that is a by-product, so that no estimate is for it.
std::shared_ptr<const Outcome> outcome_without_estimate(Solution solution, const Options &options,
                                                        bool has_converged);

} // namespace ibim::internal
