#pragma once

#include <ibim/geometry/side.h>

#include "near_field/interactions.h"
#include "potentials/layer_sums.h"

#include <optional>

namespace ibim::internal {

/// How targets are taken.
struct TargetOptions {
  bool with_gradients = false;
  /// A target on the other side, but within `slack` of the boundary, gets the limit from `side`.
  Side side = Side::outside;
  double slack = 0;
  /// Whether the rest of those on the other side get NaN.
  bool is_one_sided = false;
};

/// Layer potentials at targets that are at any distance from the boundary. Each rank gives its own
/// targets, anywhere. They are worked on by the ranks that own their places.
class TargetSums {
public:
  /// The boundary must outlive it.
  TargetSums(const Boundary &boundary, KernelPointer given_kernel, std::vector<Vec3> points,
             const TargetOptions &options, unsigned int n_applications, MemoryBudget memory);
  TargetSums(const TargetSums &) = delete;
  TargetSums &operator=(const TargetSums &) = delete;

  PointPotentials operator()(const Densities &densities);

  /// Of each target.
  std::vector<Side> find_sides() const;

private:
  static constexpr std::uint32_t no_node = -1;

  bool is_on_screen(const NearInteraction &interaction) const {
    return boundary.rule->scales[halo.component(interaction.node)].is_open;
  }

  void settle(TileSearch &search, std::vector<NearInteraction> &batch);

  /// The double layer of one for the kernel's principal part, without its near field.
  const PointPotentials &of_one();

  /// The double layer's density at the nearest node of each target, or zero if none is near.
  std::vector<double> offsets_of(const std::vector<double> &double_layer) const;

  /// Adds what Gauss's identity gives for a constant density, less what the sums gave for it.
  /// (doc/method_layers.md, eq. 13)
  void correct_by_gauss(const std::vector<double> &offsets, PointPotentials &potentials);

  const Boundary &boundary;
  const KernelPointer kernel;
  const TargetOptions options;
  std::optional<Route> route;

  // The rest is for the targets that have come here.
  std::vector<Vec3> targets;
  Halo halo;
  std::vector<Side> sides;
  std::vector<std::uint32_t> nearest_nodes;
  /// Whether the shape or a closest point has told the side.
  std::vector<char> is_placed;
  NearInteractions interactions;
  std::optional<LayerSums> sums;
  std::optional<LayerSums> principal_sums; ///< If the kernel is not its own principal part.
  std::optional<PointPotentials> unit_sums;
};

} // namespace ibim::internal
