#pragma once

#include <ibim/base/options.h>

#include "quadrature/levels/needs.h"
#include "quadrature/rule.h"
#include "solver/refinement/estimator.h"

#include <functional>

namespace ibim::internal {

/// What is known of a result on one grid, the same on each rank. Errors are relative, in the terms
/// of the tolerance.
struct Comparison {
  double change = 0; ///< From the result on the grid before. Not read on the first.
  double floor = 0;  ///< An error that a finer grid does not lessen, such as a solver's residual.
  bool is_under_resolved = false; ///< Whether the result is known to converge slowly.
  /// A sentence on the floor, if that is not from rounding.
  std::optional<std::string> floor_reason = {};

  /// By how much this problem is seen to amplify the tube's error, beyond what is usual.
  double amplification = 1;

  /// An error that stands for a doubt whether the problem has a solution at all.
  double doubt = 0;

  /// This rank's numbers of the result. They are read where has_error_series(), and `change` is
  /// then only that on the boundary.
  std::vector<Quantity> quantities = {};

  /// At this rank's nodes, the square of the error that the result on the grid before has there.
  /// Empty if that is not known.
  std::vector<double> local_errors = {};
};

/// Whether the error of a solve on this rule is a series in the spacing, as a SeriesEstimator
/// needs.
inline bool has_error_series(const Rule &rule) {
  return rule.panels != nullptr && rule.has_edges();
}

/// How one kind of computation is refined.
struct Strategy {
  Resolution (*resolution)(Tolerance) = nullptr;
  /// The least ratio of two grids' spacings for which their results are worth comparing.
  double least_ratio;
  /// On a smooth shape, the error is taken for at most this many times the last change.
  double safety;
  /// The relative error of rounding, on a shape near the origin.
  double rounding;
  /// Beyond `patient_nodes`, refinement goes on only if the tolerance is in reach of `max_nodes`.
  /// Both are for each rank.
  double patient_nodes;
  double max_nodes;
  /// The result's error is expected to be this many times that of the tube.
  double amplification = 1;
  /// The tube is widened until it is designed for this share of that error.
  double least_share = 1e-2;

  /// Whether the result feels the singularities at edges, as a solve does and an integral does not.
  bool feels_edges = false;

  /// What Comparison::amplification is expected to be there.
  double amplification_on_edges = 1;
  double amplification_if_smooth = 1; ///< The same on any other shape.
  /// By how much more the tube's error counts on a graded rule.
  double amplification_on_levels = 1;
};

/// The report for the last rule, and what it is about.
struct Refined {
  Report report;
  std::vector<double> extrapolation; ///< As SeriesEstimator::weights.
};

/// For a result whose data are zero at all nodes. It is exact only if they are so in between too.
void note_vanishing_data(Report &report, bool are_proved_zero);

/**
 * Calls `compute` on ever finer rules until the changes in its result show that the last is within
 * the tolerance, or that it cannot be. `compute` keeps that result, and the one before if it
 * throws a ResourceLimit. Each call has a flag that says if it is to be compared with the last.
 *

 * @throws ResourceLimit if not even two coarse grids fit the memory.
 */
Refined refine(const std::shared_ptr<const Shape> &shape, const Strategy &strategy,
               const Needs &needs, const Options &options, const Communicator &comm,
               const std::function<Comparison(const std::shared_ptr<const Rule> &, bool)> &compute);

} // namespace ibim::internal
