#pragma once

#include "potentials/target_sums.h"

#include <map>

namespace ibim::internal {

/// A layer potential on the boundary, as the mean of its limits from both sides.
struct Traces {
  std::vector<double> values;
  /// The normal derivative, if asked for. Not valid on a sheet that carries a double layer.
  std::vector<double> fluxes;
};

/// Sums of low accuracy have three or four digits, and take a fraction of the time.
enum class Accuracy { low, full };

/// A computed D[1] on the boundary minus its exact value. Subtracting a density's value at the
/// target times this removes most of the error of D, and so of its transpose.
double gauss_residual(const Boundary &boundary, double double_layer_of_one);

/// The operators S, D and D' from the nodes of a boundary to themselves.
class BoundarySums {
public:
  /// Both must outlive it.
  BoundarySums(const Boundary &boundary, MemoryBudget &memory);

  Traces operator()(const KernelPointer &kernel, const Densities &densities, bool with_fluxes,
                    Accuracy wanted = Accuracy::full);

  /// The normal derivative as the limit from one side. That is valid with a double layer too.
  std::vector<double> flux_limits(const KernelPointer &kernel, const Densities &densities,
                                  Side side);

  /// Whether sums of low accuracy are any different.
  bool has_low_accuracy() const;

  /// Whether the shape is smooth, and no node is in reach of a sheet other than its own. A sum over
  /// one sheet is then a sum over all nodes.
  bool has_lone_sheets() const { return !halo && !boundary.rule->unresolved_spot; }

  const Boundary &boundary;

private:
  // These two are set up when they are first asked for.
  LayerSums &sums_for(const KernelPointer &kernel, double accuracy);
  const std::vector<double> &gauss_residuals(const Kernel &kernel, double accuracy);

  void add_other_sheets(const KernelPointer &kernel, const Densities &densities, double accuracy,
                        PointPotentials &potentials) const;

  MemoryBudget &memory;
  std::optional<Halo> halo; ///< None if no sheets are close, on any rank.
  NearInteractions other_sheets;

  // By the kernel's shift, and the accuracy or the side.
  std::map<std::pair<double, double>, LayerSums> sums;
  std::map<std::pair<double, Side>, TargetSums> limits;
  std::map<double, std::vector<double>> residuals; ///< By accuracy.
};

/// The normal derivative of layer potentials at their own nodes, as the limit from one side.
std::vector<double> flux_limits(const Boundary &boundary, const KernelPointer &kernel,
                                const Densities &densities, Side side, const MemoryBudget &memory);

} // namespace ibim::internal
