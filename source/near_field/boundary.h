#pragma once

#include <ibim/geometry/side.h>

#include "kernels/regularization.h"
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

/// A closed rule, made ready to be the source of layer potentials of any Kernel. Its nodes are this
/// rank's.
class Boundary {
public:
  /// What it holds for each node, with the rule.
  static constexpr double bytes_per_node = 200;

  /// With the design that the rule's tube was made for.
  /// @throws InvalidInput if the rule's shape has a boundary, or the rule does not suit.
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

  /// The double layer potential of one, by Gauss's identity.
  double unit_potential(const bool is_inside) const {
    return (is_inside ? -1 : 0) + (rule->signed_volume < 0 ? 1 : 0);
  }

  const std::shared_ptr<const Rule> rule;
  /// About the error of layer potentials on this rule. Sums need be no better.
  double accuracy;
  std::vector<Vec3> points;
  std::vector<Vec3> normals;
  std::vector<SourceGrid> grids;

  /// For each grid, on a single rank. On several, each Halo makes its own.
  std::shared_ptr<const std::vector<NodeTiles>> tiles;
};

} // namespace ibim::internal
