#pragma once

#include "summation/sum.h"

#include <vector>

namespace ibim::internal {

/// The sum over all pairs on this rank. It has next to no set-up, so it serves a single target too.
class DirectSum : public Sum {
public:
  explicit DirectSum(const SumProblem &problem);

  /// For one application on one core.
  static double expected_seconds(const SumSize &size);

  void add(const Strengths &strengths, const Potentials &potentials) override;

  const SumProblem problem;
  /// The kernel within its range, as Chebyshev series in r^2.
  const std::vector<Radial> series;
};

} // namespace ibim::internal
