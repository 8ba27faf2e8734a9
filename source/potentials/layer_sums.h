#pragma once

#include "kernels/regularized_kernel.h"
#include "near_field/boundary.h"

namespace ibim::internal {

/// The sums of the regularised kernels from all nodes to some targets. They are the layer
/// potentials on a sheet and far from it; in between they lack the NearField.
class LayerSums {
public:
  /// What to sum from a grid with this regularisation, to this accuracy.
  using KernelOf = std::function<SmoothKernel(const Regularization &, double)>;

  /// For the layer potentials of `kernel`.
  static KernelOf regularized(const LayerKernel &kernel, SumUse use = SumUse::gradients);

  /// The boundary and the targets must outlive it.
  LayerSums(const Boundary &boundary, const KernelOf &kernel_of, const std::vector<Vec3> &targets,
            double accuracy, unsigned int n_applications, MemoryBudget &memory);

  /// The single layer of one density plus the double layer of the other.
  PointPotentials operator()(const Densities &densities, bool with_gradients);

  /// The double layer of Boundary::unit_density().
  PointPotentials of_one(bool with_gradients);

private:
  const Boundary &boundary;
  std::size_t n_targets;
  /// Each with its first node. Grids whose spacings differ by powers of two share one.
  std::vector<std::pair<std::size_t, std::unique_ptr<Sum>>> sums;
};

} // namespace ibim::internal
