#pragma once

#include "near_field/interactions.h"
#include "potentials/layer_sums.h"

#include <map>

namespace ibim::internal {

/// A layer potential on the boundary, as the mean of its limits from both sides.
struct Traces {
  std::vector<double> values;
  /// The normal derivative, if asked for. Not valid on a sheet that carries a double layer.
  std::vector<double> fluxes;
};

/// A draft has three or four digits, and takes a fraction of the time.
enum class Accuracy { draft, full };

/// A computed D[1] on the boundary minus its exact value. Subtracting a density's value at the
/// target times this removes most of the error of D, and so of its transpose.
double gauss_residual(const Boundary &boundary, double double_layer_of_one);

/// The operators S, D and D' from the nodes of a boundary to themselves.
class BoundarySums {
public:
  /// Both must outlive it.
  BoundarySums(const Boundary &boundary, MemoryBudget &memory);

  Traces operator()(const Densities &densities, bool with_fluxes,
                    Accuracy accuracy_level = Accuracy::full);

  /// Whether drafts are any different.
  bool has_low_accuracy() const;

  /// Whether the shape is smooth, and no node is in reach of a sheet other than its own. A sum over
  /// one sheet is then a sum over all nodes.
  bool has_lone_sheets() const { return !halo && !boundary.rule->unresolved_spot; }

private:
  struct Stage {
    LayerSums sums;
    std::vector<double> gauss_residuals;
  };

  /// Set up when it is first used.
  Stage &stage(double accuracy);

  void add_other_sheets(const Densities &densities, double accuracy,
                        PointPotentials &potentials) const;

  const Boundary &boundary;
  MemoryBudget &memory;
  std::optional<Halo> halo; ///< None if no sheets are close, on any rank.
  NearInteractions other_sheets;
  std::map<double, Stage> stages;
};

} // namespace ibim::internal
