#pragma once

#include <ibim/geometry/side.h>

#include "kernels/regularized_kernel.h"
#include "near_field/node_tiles.h"
#include "quadrature/layer_design.h"
#include "summation/sum.h"

namespace ibim::internal {

/// -1 inside and 1 outside.
inline double sign_of(const Side side) {
  return side == Side::inside ? -1 : 1;
}

/// The densities of a single and of a double layer at the nodes. The second may be empty.
struct Densities {
  std::vector<double> single_layer;
  std::vector<double> double_layer;
};

/// A potential at some points. The gradients may be empty.
struct PointPotentials {
  PointPotentials(const std::size_t n, const bool with_gradients)
      : values(large_vector(n)), gradients(large_vector<Vec3>(with_gradients ? n : 0)) {}

  Potentials entries() { return {values.data(), gradients.empty() ? nullptr : gradients.data()}; }

  std::vector<double> values;
  std::vector<Vec3> gradients;
};

/// A kernel, and the Regularization::diagonal that its layers are summed with.
struct LayerKernel {
  LayerKernel(KernelPointer kernel, const double diagonal = 0)
      : kernel(std::move(kernel)), diagonal(diagonal) {}

  RegularizedKernel regularized(const Regularization &plain) const {
    return {kernel, {plain.delta, plain.n_terms, diagonal}};
  }
  LayerKernel principal_part() const { return {kernel->principal_part(), diagonal}; }

  KernelPointer kernel;
  double diagonal;
};

/// A rule, made ready to be the source of layer potentials of any Kernel. Its nodes are this
/// rank's.
class Boundary {
public:
  /// What it holds for each node, with the rule.
  static constexpr double bytes_per_node = 200;

  /// With the design that the rule's tube was made for.
  /// @throws InvalidInput if the rule's shape leaves its domain, or the rule does not suit.
  explicit Boundary(const std::shared_ptr<const Rule> &rule);

  Boundary(std::shared_ptr<const Rule> rule, const LayerDesign &design);

  /// Some nodes of one spacing, and how kernels are regularised with them as sources.
  struct SourceGrid : NodeGrid {
    Regularization regularization;
    /// Within this distance of a sheet, the kernel is corrected for the target's distance from it.
    double reach;
  };

  std::size_t size() const { return points.size(); }
  const Communicator &comm() const { return rule->comm(); }
  unsigned int dim() const { return rule->spacedim(); }

  /// The width of the kernels around a node.
  double delta_at(const std::size_t node) const { return delta_in_cells * rule->spacing_at(node); }

  /// Whether there are places that no affordable delta resolves. The error then comes from those,
  /// and is a low power of delta.
  bool is_low_order() const { return rule->has_edges() || rule->unresolved_spot; }

  /// That of the corrections between sheets.
  double near_accuracy() const;

  /// This rank's nodes, for each grid.
  std::shared_ptr<const std::vector<NodeTiles>> make_tiles() const;

  /// One on the closed components, and zero on screens.
  std::vector<double> unit_density() const;

  /// @throws InvalidInput, which says that `what` needs a closed shape, if this is not one.
  void require_closed(const std::string &what) const;

  /// The double layer potential of unit_density(), by Gauss's identity.
  /// (doc/method_layers.md, eq. 6)
  double unit_potential(const bool is_inside) const {
    return (is_inside ? -1 : 0) + (rule->signed_volume < 0 ? 1 : 0);
  }

  const std::shared_ptr<const Rule> rule;
  /// About the error of layer potentials on this rule. Sums need be no better.
  double accuracy;
  double delta_in_cells;
  std::vector<Vec3> points;
  std::vector<Vec3> normals;
  std::vector<SourceGrid> grids;

  /// For each grid, on a single rank. On several, each Halo makes its own.
  std::shared_ptr<const std::vector<NodeTiles>> tiles;
};

} // namespace ibim::internal
