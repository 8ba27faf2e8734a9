#include "quadrature/panels/panel_grid.h"

#include "base/append.h"
#include "quadrature/levels/tuning.h"
#include "quadrature/panels/panel_nodes.h"
#include "quadrature/tuning.h"

namespace ibim::internal {

PanelSettings panel_settings(const Rule &rule, const GridPlan &plan, const double spacing,
                             const double max_bytes) {
  PanelSettings settings;
  settings.dim = rule.shape->dim;
  settings.spacing = spacing;
  settings.max_bytes = max_bytes;
  settings.used_bytes = rule.shape->bytes;
  settings.takes_component.resize(rule.n_components());
  if (plan.is_for_layers()) {
    const LayerDesign design = LayerDesign::of(plan.resolution, rule.has_edges());
    settings.digits = design.panel_digits;
    if (plan.levels && settings.dim == 2 && !rule.has_edges())
      settings.digits += tuning::zones::extra_panel_digits;
    settings.merged_cells = rule.has_edges() ? 1 : std::sqrt(design.accuracy);
  } else {
    settings.digits = window_digits(plan.resolution);
    settings.extra_points = std::min(plan.number, tuning::panels::most_extra_points);
  }

  return settings;
}

void add_panel_grid(const Panels &panels, const ComponentGroup &group, const GridPlan &plan,
                    const double max_bytes, Rule &rule) {
  PanelSettings settings = panel_settings(rule, plan, plan.spacing(group), max_bytes);
  for (const unsigned int component : group.components)
    settings.takes_component[component] = true;
  WeightedNodes nodes = panel_nodes(panels, settings, rule.partition);
  rule.grids.push_back({rule.size(), rule.size() + nodes.size(), settings.spacing, 0});
  append(rule.nodes, std::move(nodes.points));
  append(rule.weights, std::move(nodes.weights));
  append(rule.components, std::move(nodes.components));
}

void describe_panels(const Panels &panels, const std::vector<ComponentGroup> &groups,
                     const GridPlan &plan, Rule &rule) {
  rule.panels = &panels;
  rule.is_clipped = panels.is_clipped;
  rule.hidden_measure = panels.uncertainty / rule.comm().size();
  rule.has_boundary = false;
  for (const Corner &corner : panels.corners)
    if (corner.angle == 0)
      rule.rim_point = corner.point;
  rule.scales.resize(panels.components.size());
  for (const ComponentGroup &group : groups)
    for (const unsigned int c : group.components) {
      const Panels::Component &component = panels.components[c];
      rule.scales[c] = {component.bounds.longest_side(), plan.spacing(group), component.is_open};
      rule.bounds.include(component.bounds);
      rule.has_boundary = rule.has_boundary || component.is_open;
    }
}

} // namespace ibim::internal
