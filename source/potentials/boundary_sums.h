#pragma once

#include "near_field/diagonal.h"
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
/// (doc/method_layers.md, eq. 13)
double gauss_residual(const Boundary &boundary, double double_layer_of_one);

/// The operators S, D and D' from the nodes of a boundary to themselves.
/// (doc/method_layers.md, eqs. 5 and 15)
class BoundarySums {
public:
  /// Both must outlive it.
  BoundarySums(const Boundary &boundary, MemoryBudget &memory, const DiagonalDesign &design = {});

  /// If the kernel has a diagonal, S is positive definite and there must be no double layer on a
  /// screen.
  Traces operator()(const LayerKernel &kernel, const Densities &densities, bool with_fluxes,
                    Accuracy wanted = Accuracy::full);

  /// The kernel for S with its diagonal.
  LayerKernel with_diagonal(const KernelPointer &kernel) const { return {kernel, design.gamma}; }

  /// The normal derivative as the limit from one side. That is valid with a double layer too.
  std::vector<double> flux_limits(const KernelPointer &kernel, const Densities &densities,
                                  Side side);

  /// Whether sums of low accuracy are any different.
  bool has_low_accuracy() const;

  /// Whether the shape is smooth, and no node is in reach of a sheet other than its own. A sum over
  /// one sheet is then a sum over all nodes.
  bool has_lone_sheets() const { return !boundary.is_low_order() && !has_close_sheets; }

  const Boundary &boundary;

  /// The share of the boundary's accuracy that the sums are asked for, if they give the flux of a
  /// double layer.
  double hypersingular_share;

private:
  // All of these are set up when they are first asked for.
  LayerSums &sums_for(const LayerKernel &kernel, double accuracy, SumUse use);
  const std::vector<double> &gauss_residuals(const LayerKernel &kernel, double accuracy,
                                             SumUse use);
  const std::vector<double> &diagonal_of(const KernelPointer &kernel);

  void add_other_sheets(const LayerKernel &kernel, const Densities &densities, double accuracy,
                        PointPotentials &potentials) const;

  MemoryBudget &memory;
  const DiagonalDesign design;
  std::optional<Halo> halo; ///< None if it is not needed.
  NearInteractions other_sheets;
  bool has_close_sheets; ///< On any rank.

  // By the kernel's shift and diagonal, and the other arguments.
  std::map<std::tuple<double, double, double, SumUse>, LayerSums> sums;
  std::map<std::array<double, 2>, std::vector<double>> residuals;
  std::map<double, std::vector<double>> diagonals;
  std::map<std::pair<double, Side>, TargetSums> limits;
};

/// The normal derivative of layer potentials at their own nodes, as the limit from one side.
std::vector<double> flux_limits(const Boundary &boundary, const KernelPointer &kernel,
                                const Densities &densities, Side side, const MemoryBudget &memory);

} // namespace ibim::internal
