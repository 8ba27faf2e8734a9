#pragma once

#include "parallel/route.h"

namespace ibim::internal {

/// Copies blocks of numbers from their owners to the ranks that need them, by Epetra's maps and
/// importer. It is made once and used many times. Both are collective.
class Importer {
public:
  /// @param sizes Of this rank's blocks, in doubles. They are the items of the route.
  Importer(const Route &route, const std::vector<int> &sizes);

  /// Blocks follow each other in both, and the copies are in the order of the route's arrivals.
  void operator()(const double *own, double *copies) const;

private:
  struct Plan;

  Team team;
  std::shared_ptr<const Plan> plan;
};

} // namespace ibim::internal
