#pragma once

#include "quadrature/levels/levels.h"
#include "quadrature/make_rule.h"

namespace ibim::internal {

/// Decides when a sequence of uniform grids is to give way to graded ones.
class Grading {
public:
  /// All must outlive it.
  Grading(const Shape &shape, const std::vector<ComponentGroup> &groups, const Needs &needs,
          const Communicator &comm)
      : shape(shape), groups(groups), needs(needs), comm(comm) {}

  /// Whether the search for features is worth its time before any grid has been tried.
  bool is_promising(const GridPlan &first) const;

  /**
   * Whether graded grids of this resolution should take over from a uniform one of `n_uniform`
   * nodes. The first call searches for the features.
   */
  bool is_due(const Resolution &resolution, double accuracy, double n_uniform, double max_nodes);

  /// Whether is_due() has found that levels cannot serve, or would have more nodes than this.
  bool costs_more_than(const double n_nodes) const {
    return n_graded && (!features || *n_graded > n_nodes);
  }

  /// The first graded grid. is_due() must have been true.
  GridPlan first_plan(const Resolution &resolution) const;

private:
  double few_nodes_for(const GridPlan &plan) const;

  const Shape &shape;
  const std::vector<ComponentGroup> &groups;
  const Needs &needs;
  const Communicator &comm;
  std::shared_ptr<Features> features;
  std::optional<double> n_graded; ///< Infinite if levels would save nothing.
};

} // namespace ibim::internal
