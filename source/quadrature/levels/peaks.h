#pragma once

#include "quadrature/levels/needs.h"
#include "quadrature/rule.h"

namespace ibim::internal {

/// A peak of a formula that the nodes of a rule have missed.
struct Peak {
  /// Whether a node is on it. The change from one grid to the next then shows its error.
  /// Collective.
  bool is_seen_by(const Rule &rule) const;

  ClosestPoint top;
  double width;
  double share = 0; ///< Of the result, roughly.

  /// Whether it stands for more than could be listed, such as a stretch of a ridge. A level at this
  /// point alone would hide the rest.
  bool is_witness = false;
};

/// Some thousand nodes of all ranks, each with about its distance from the next. Collective.
std::vector<Seed> sample_nodes(const Rule &rule);

/**
 * Finds where a steep part of a formula leaves the range that it has at the samples. The search
 * climbs the part's guide, so no peak is too narrow for it. Of a ridge it finds some points.
 */
std::vector<Peak> hidden_peaks(const Rule &rule, const std::vector<Seed> &samples,
                               const Needs &needs);

} // namespace ibim::internal
