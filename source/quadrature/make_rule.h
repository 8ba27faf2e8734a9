#pragma once

#include "quadrature/layer_design.h"
#include "quadrature/rule.h"
#include "quadrature/survey.h"

namespace ibim::internal {

struct Features;
class Levels;

/// One of a sequence of ever finer grids, for a shape that has been surveyed.
struct GridPlan {
  Resolution resolution;
  double refinement = 1;   ///< Divides the spacings that the resolution leaves open.
  unsigned int number = 0; ///< Picks the grid's shift.

  /// If these are given, the grids are graded towards them, and all groups share the levels.
  std::shared_ptr<const Features> features = {};
  double coarsest_spacing = 0; ///< Of the levels, before the refinement.

  Levels levels(const Shape &shape) const;

  bool is_for_layers() const { return LayerDesign::suits(resolution); }

  /// Whether the nodes are Gauss points on the shape's panels. The paper's schemes are for the
  /// tube.
  bool uses_panels(const Shape &shape) const;

  std::vector<ComponentGroup> survey(const Shape &shape, const Communicator &comm,
                                     double max_bytes) const;

  /// The signed distance from the shape to the middle of the tube.
  double offset(const ComponentGroup &group) const;
  double spacing(const ComponentGroup &group) const;
  double expected_nodes(const Shape &shape, const ComponentGroup &group) const;
  double expected_nodes(const Shape &shape, const std::vector<ComponentGroup> &groups) const;
};

/// @throws ResourceLimit if the rule would take more than `max_bytes` on a rank.
std::shared_ptr<const Rule> make_rule(const std::shared_ptr<const Shape> &shape,
                                      std::vector<ComponentGroup> groups, const GridPlan &plan,
                                      const Communicator &comm, double max_bytes);

} // namespace ibim::internal
