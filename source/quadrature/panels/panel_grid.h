#pragma once

#include "quadrature/make_rule.h"
#include "quadrature/panels/panel_nodes.h"

namespace ibim::internal {

/// For the Gauss points of a rule at one spacing. They take no component yet.
PanelSettings panel_settings(const Rule &rule, const GridPlan &plan, double spacing,
                             double max_bytes);

/// Adds the Gauss points on one group of components to a rule.
void add_panel_grid(const Panels &panels, const ComponentGroup &group, const GridPlan &plan,
                    double max_bytes, Rule &rule);

/// Sets what a rule on these panels knows of its shape.
void describe_panels(const Panels &panels, const std::vector<ComponentGroup> &groups,
                     const GridPlan &plan, Rule &rule);

} // namespace ibim::internal
