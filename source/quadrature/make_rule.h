#pragma once

#include "quadrature/layer_design.h"
#include "quadrature/rule.h"
#include "quadrature/survey.h"

namespace ibim::internal {

class Levels;

/// One of a sequence of ever finer grids, for a shape that has been surveyed.
struct GridPlan {
  Resolution resolution;
  double refinement = 1;   ///< Divides the spacings that the resolution leaves open.
  unsigned int number = 0; ///< Picks the grid's shift.

  /// If these are given the rule is graded, and all groups share them.
  std::shared_ptr<const Levels> levels = {};

  /// Becomes the next of the sequence, with spacings that are `ratio` times finer.
  void refine(const Resolution &next, double ratio);

  bool is_for_layers() const { return LayerDesign::suits(resolution); }

  /// Whether the nodes are Gauss points on the shape's panels. The paper's schemes are for the
  /// tube.
  bool uses_panels(const Shape &shape) const;

  std::vector<ComponentGroup> survey(const Shape &shape, const Communicator &comm,
                                     double max_bytes) const;

  /// The signed distance from the shape to the middle of the tube.
  double offset(const ComponentGroup &group) const;
  double spacing(const ComponentGroup &group) const;
  double nodes_per_cell(const Shape &shape) const;
  double expected_nodes(const Shape &shape, const ComponentGroup &group) const;
  double expected_nodes(const Shape &shape, const std::vector<ComponentGroup> &groups) const;
};

/// It may have no nodes.
/// @throws ResourceLimit if the rule would take more than `max_bytes` on a rank.
std::shared_ptr<const Rule> make_rule(const std::shared_ptr<const Shape> &shape,
                                      std::vector<ComponentGroup> groups, const GridPlan &plan,
                                      const Communicator &comm, double max_bytes);

/// @throws InvalidInput if the rule has no nodes.
void require_nodes(const Rule &rule);

} // namespace ibim::internal
