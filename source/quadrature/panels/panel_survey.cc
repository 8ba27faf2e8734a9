#include "quadrature/panels/panel_survey.h"

#include "quadrature/panels/panel_nodes.h"
#include "quadrature/tuning.h"

#include <map>

namespace ibim::internal {

std::vector<Seed> panel_samples(const Shape &shape, const Panels &panels,
                                const ComponentGroup &group) {
  using tuning::panels::sample_cells;
  PanelSettings settings;
  settings.dim = shape.dim;
  settings.spacing = std::pow(group.measure, 1. / shape.dim) /
                     (shape.dim == 2 ? sample_cells : sample_cells * sample_cells);
  settings.digits = 1;
  settings.merged_cells = 1;
  settings.takes_component.resize(panels.components.size());
  for (const unsigned int component : group.components)
    settings.takes_component[component] = true;
  const WeightedNodes nodes = panel_nodes(panels, settings, {});
  std::vector<Seed> samples;
  for (std::size_t i = 0; i < nodes.size(); ++i)
    samples.push_back({nodes.points[i], std::pow(nodes.weights[i], 1. / shape.dim)});
  return samples;
}

std::vector<ComponentGroup> survey_panels(const Shape &shape, const Panels &panels,
                                          const SurveyOptions &options) {
  const bool starts_coarse = options.is_for_layers && shape.dim == 2 &&
                             (shape.has_false_edges() || !panels.corners.empty());
  double measure = 0;
  double largest = 0;
  for (const Panels::Component &component : panels.components) {
    measure += component.measure;
    largest = std::max(largest, component.bounds.longest_side());
  }

  // A component's length is its delta if it starts coarse, and else the radius that sets that.
  const auto length_of = [&](const Panels::Component &component) {
    if (starts_coarse)
      return tuning::edges::first_delta_of_component * std::sqrt(component.measure);
    return std::min(component.bounds.longest_side() / 2,
                    options.is_for_layers ? panels.least_radius : infinity);
  };
  const double longest =
      starts_coarse ? tuning::edges::first_delta * std::sqrt(measure)
                    : std::min(largest / 2, options.is_for_layers ? panels.least_radius : infinity);
  std::map<int, ComponentGroup> by_octave;
  for (unsigned int c = 0; c < panels.components.size(); ++c) {
    const Panels::Component &component = panels.components[c];
    // A speck is not worth a grid of its own.
    const double ratio =
        std::clamp(longest / length_of(component), 1., tuning::panels::largest_grid_ratio);
    const int octave = std::ilogb(M_SQRT2 * ratio);
    ComponentGroup &group = by_octave[octave];
    (starts_coarse ? group.starting_delta : group.radius) = std::ldexp(longest, -octave);
    group.components.push_back(c);
    group.measure += component.measure;
    group.size = std::max(group.size, component.bounds.longest_side());
  }

  std::vector<ComponentGroup> groups;
  for (auto &[octave, group] : by_octave) {
    if (options.with_samples)
      group.samples = panel_samples(shape, panels, group);
    groups.push_back(std::move(group));
  }
  return groups;
}

} // namespace ibim::internal
