#pragma once

#include "geometry/panels.h"
#include "parallel/partition.h"

namespace ibim::internal {

/// Points of a shape with their weights, before they join a Rule.
struct WeightedNodes {
  std::size_t size() const { return points.size(); }

  void add(const ClosestPoint &point, const double weight, const unsigned int component) {
    points.push_back(point);
    weights.push_back(weight);
    components.push_back(component);
  }

  std::vector<ClosestPoint> points;
  std::vector<double> weights;
  std::vector<unsigned int> components;
};

/// How many Gauss points a panel gets.
struct PanelSettings {
  unsigned int dim = 2; ///< Of the shape.

  /// They integrate to so many digits what a tube of this spacing does. That is about one to a
  /// cell.
  double spacing = 0;
  double digits = 0;

  /// So many more along each side. With one more on each grid, no panel keeps its error unseen.
  unsigned int extra_points = 0;

  /// The nodes of panels that are far narrower than so many cells are merged, so that their number
  /// follows the spacing. The error of that is about the square of this.
  double merged_cells = 0;

  std::vector<bool> takes_component;
  /// If given, only the parts of panels in the boxes for which it holds get nodes.
  std::function<bool(const Box &)> touches = {};
  double max_bytes = infinity;
  double used_bytes = 0; ///< Of those, by the shape.
};

/// The Gauss points of the panels that are in this rank's box.
/// @throws ResourceLimit if they would outgrow `settings.max_bytes`, before any is made.
WeightedNodes panel_nodes(const Panels &panels, const PanelSettings &settings,
                          const Partition &partition);

} // namespace ibim::internal
