#pragma once

#include "kernels/kernel.h"
#include "near_field/interactions.h"

namespace ibim::internal {

/// The entries of S and of D in one row of their matrices.
struct MatrixRow {
  std::vector<double> single_layer;
  std::vector<double> double_layer;
};

/**
 * What the sums of a regularised kernel lack near a sheet: each interaction's NearCorrection,
 * summed over the sheet's nodes in reach. Nothing is stored for a pair of points. Densities are at
 * the nodes of the halo. (doc/method_layers.md, eq. 12)
 */
struct NearField {
  /**
   * @param offsets If not empty, a number for each target that is subtracted from the double
   * layer's density.
   * @param accuracy If it is coarser than the boundary's, the reach is shorter.
   */
  void add(const LayerKernel &kernel, const Densities &densities,
           const std::vector<double> &offsets, double accuracy, PointPotentials &potentials) const;

  /// Calls `take(target, row)` with the entries that add() applies, from several threads at once.
  /// The halo must be that of a single rank.
  void for_each_row(const KernelPointer &kernel,
                    const std::function<void(std::size_t, const MatrixRow &)> &take) const;

  /// The mean of `values` around each target, on the sheet that its interactions are with. The
  /// weight is the mollifier, so a smooth function keeps its value.
  std::vector<double> sheet_means(const std::vector<double> &values) const;

  const Halo &halo;
  const NearInteractions &interactions;
  const std::vector<Vec3> &targets;
};

} // namespace ibim::internal
