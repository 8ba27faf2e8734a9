#pragma once

#include "near_field/interactions.h"
#include "potentials/layer_sums.h"

namespace ibim::internal {

/// Carries smooth functions from the nodes of a boundary to those of another for the same shape,
/// to the order of the kernels. A node with no sheet near it gets zero.
class Interpolation {
public:
  /// Both boundaries must outlive it. See BoundarySums::has_lone_sheets().
  Interpolation(const Boundary &source, const Boundary &to, bool has_lone_sheets,
                MemoryBudget &memory);

  std::vector<double> operator()(const std::vector<double> &values);

private:
  const Boundary &to;

  // For lone sheets: the fast sum over all nodes, and what it gives for one.
  std::optional<LayerSums> sums;
  std::vector<double> masses;

  // For others: the sheet to sum over for each target.
  std::optional<Halo> from;
  NearInteractions interactions;
};

} // namespace ibim::internal
