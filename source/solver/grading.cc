#include "solver/grading.h"

#include "solver/tuning.h"

namespace ibim::internal {

double Grading::few_nodes_for(const GridPlan &plan) const {
  using namespace tuning::grading;
  return few_nodes[shape.dim - 1] * (plan.is_for_layers() ? 1 : integral_factor);
}

bool Grading::is_promising(const GridPlan &first) const {
  const bool has_corners = first.is_for_layers() && shape.dim == 1 && first.uses_panels(shape) &&
                           !shape.panels()->corners.empty();
  return has_corners || first.expected_nodes(shape, groups) > few_nodes_for(first);
}

bool Grading::is_due(const Resolution &resolution, const double accuracy, const double n_uniform,
                     const double max_nodes) {
  using namespace tuning::grading;
  if (!n_graded) {
    const GridPlan uniform{resolution};
    features = find_features(shape, uniform.uses_panels(shape) ? shape.panels() : nullptr, groups,
                             needs, uniform.is_for_layers(), accuracy);
    n_graded = infinity;
    if (features) {
      // A caller's data may differ from rank to rank, if only by rounding, and the levels must not.
      features->spots = comm.gather<Spot>(comm.is_first() ? features->spots : std::vector<Spot>());
      const Levels levels(shape, *features, resolution);
      double finest = infinity;
      for (const ComponentGroup &group : groups)
        finest =
            std::min({finest, uniform.spacing(group), group.radius / resolution.cells_per_radius});
      const double graded = first_plan(resolution).expected_nodes(shape, groups);
      // Unless they resolve something more, levels are compared with the grids of the survey.
      const bool resolves_more =
          least_gain * std::pow(levels.spacing(levels.size() - 1), shape.dim) <
          std::pow(finest, shape.dim);
      const double alternative = resolves_more
                                     ? graded * levels.n_uniform_cells() / levels.n_cells()
                                     : uniform.expected_nodes(shape, groups);
      // An integral's grids are cheap, and two that miss a peak may agree by luck.
      if (alternative > std::max(least_gain * graded, few_nodes_for(uniform)) ||
          (resolves_more && !uniform.is_for_layers()))
        n_graded = graded;
    }
  }
  return *n_graded < max_nodes / 2 &&
         *n_graded < std::max(patience * n_uniform, cheap_nodes[shape.dim - 1]);
}

GridPlan Grading::first_plan(const Resolution &resolution) const {
  GridPlan plan{resolution};
  plan.features = features;
  plan.coarsest_spacing = Levels(shape, *features, resolution).spacing(0);
  return plan;
}

} // namespace ibim::internal
