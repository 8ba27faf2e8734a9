#pragma once

#include "potentials/regularized_kernel.h"
#include "quadrature/rule.h"

namespace ibim::internal {

/// The width and the order of the regularisation that suit a rule's tube.
struct Regularization {
  explicit Regularization(const Resolution &resolution);

  double delta_in_cells;
  unsigned int n_terms;
  /// About the error of layer potentials on this tube. Sums need be no better than this.
  double accuracy;
};

/// The densities of a single and of a double layer, at the nodes of a rule.
struct Densities {
  std::vector<double> single_layer;
  std::vector<double> double_layer;
};

/// The sums of the regularised kernels from the nodes of a rule to some points on the same shape.
/// Each grid of the rule has its own kernel.
class LayerSums {
public:
  LayerSums(std::shared_ptr<const Rule> rule, const std::vector<Foot> &targets,
            unsigned int n_applications, double max_bytes);

  /// S_delta of one density plus D_delta of the other.
  std::vector<double> operator()(const Densities &densities);

  /**
   * D_delta[1] minus its exact value, at each target. Subtracting a density's value at the target
   * times this from its double layer removes most of the error.
   */
  const std::vector<double> &defects() const { return unit_defects; }

private:
  struct Group {
    std::size_t begin;
    std::unique_ptr<Sum> sum;
  };

  std::shared_ptr<const Rule> rule;
  std::size_t n_targets;
  std::vector<Group> groups;
  std::vector<double> unit_defects;
};

/// @throws InvalidInput if the rule's shape has a boundary.
void require_closed(const Rule &rule);

/// The defect of a computed D_delta[1] on the boundary.
double unit_defect(const Rule &rule, double double_layer_of_one);

} // namespace ibim::internal
