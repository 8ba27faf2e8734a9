#include "quadrature/make_rule.h"

#include <ibim/base/exceptions.h>

#include "base/accumulate.h"
#include "base/machine.h"
#include "base/text.h"
#include "quadrature/levels/level_grids.h"
#include "quadrature/panels/panel_grid.h"
#include "quadrature/tube.h"
#include "quadrature/tube_grid.h"
#include "quadrature/tuning.h"

namespace ibim::internal {
namespace {

Partition divide(const Communicator &comm, const Shape &shape,
                 const std::vector<ComponentGroup> &groups, const GridPlan &plan) {
  std::vector<Partition::Load> loads;
  for (auto group = groups.begin(); group != groups.end() && !comm.is_alone(); ++group) {
    const std::vector<Seed> &seeds = group->samples.empty() ? group->seeds : group->samples;
    double measure = 0;
    for (const Seed &seed : seeds)
      measure += std::pow(seed.size, shape.dim);
    const double density = plan.expected_nodes(shape, *group) / measure;
    for (const Seed &seed : seeds)
      loads.push_back({seed.projection.point, density * std::pow(seed.size, shape.dim)});
  }
  return {comm, std::move(loads)};
}

void take_measures(Rule &rule) {
  const Vec3 center = rule.bounds.center();
  const Communicator &comm = rule.comm();
  const auto [measure, flux] = comm.sum_each(accumulate(rule.size(), [&](const std::size_t i) {
    const ClosestPoint &projection = rule.nodes[i];
    return std::array{rule.weights[i],
                      rule.is_on_screen(i)
                          ? 0
                          : rule.weights[i] * dot(projection.point - center, projection.normal)};
  }));
  rule.n_nodes = comm.sum(rule.size());
  rule.first_node = comm.offset(rule.size());
  rule.hidden_measure = comm.sum(rule.hidden_measure);
  rule.unresolved_spot = comm.first(rule.unresolved_spot);
  rule.measure = measure;
  rule.signed_volume = flux / rule.spacedim();

  // A cavity whose outer wall is cut open has no solid around it, and is a screen too. So is all,
  // if it is not known what is cut.
  const bool has_screen =
      std::any_of(rule.scales.begin(), rule.scales.end(), std::mem_fn(&ComponentScale::is_open));
  if (rule.has_boundary && (rule.signed_volume < 0 || !has_screen)) {
    rule.signed_volume = 0;
    for (ComponentScale &scale : rule.scales)
      scale.is_open = true;
  }
}

} // namespace

bool GridPlan::uses_panels(const Shape &shape) const {
  const bool has_exact_jacobian = resolution.jacobian.value_or(Jacobian::exact) == Jacobian::exact;
  if (shape.has_only_panels && !has_exact_jacobian)
    throw InvalidInput(
        "This shape has no tube, and its Jacobian is that of its panels. Leave it unset.");
  const bool is_default = has_exact_jacobian &&
                          resolution.kernel == AveragingKernel::kaiser_bessel &&
                          !resolution.half_width;
  return (is_default || shape.has_only_panels) && shape.panels() != nullptr;
}

std::vector<ComponentGroup> GridPlan::survey(const Shape &shape, const Communicator &comm,
                                             const double max_bytes) const {
  return internal::survey(shape,
                          {max_bytes, !comm.is_alone(), is_for_layers(), uses_panels(shape)});
}

double GridPlan::offset(const ComponentGroup &group) const {
  if (!resolution.may_offset_tube || resolution.spacing ||
      resolution.jacobian.value_or(Jacobian::exact) != Jacobian::exact)
    return 0;
  // Half way between the centres of curvature.
  const double farthest = tuning::integrals::largest_offset * group.radius;
  return std::clamp((group.room_outside - group.room_inside) / 2, -farthest, farthest);
}

void GridPlan::refine(const Resolution &next, const double ratio) {
  const double cells_per_radius = resolution.cells_per_radius;
  resolution = next;
  resolution.cells_per_radius = cells_per_radius;
  refinement *= ratio;
  ++number;
  if (levels)
    levels = std::make_shared<Levels>(levels->refined(resolution, refinement, number));
}

double GridPlan::nodes_per_cell(const Shape &shape) const {
  return uses_panels(shape) ? 1 : nodes_across_tube(shape, resolution.half_width_in_cells);
}

double GridPlan::spacing(const ComponentGroup &group) const {
  if (levels)
    return levels->spacing(0);
  if (resolution.spacing)
    return *resolution.spacing;
  if (group.starting_delta > 0)
    return group.starting_delta / LayerDesign::of(resolution, true).delta_in_cells / refinement;
  return (group.is_under_resolved()
              ? group.starting_spacing
              : (group.radius + std::abs(offset(group))) / resolution.cells_per_radius) /
         refinement;
}

double GridPlan::expected_nodes(const Shape &shape, const ComponentGroup &group) const {
  if (!group.components.empty())
    return group.measure / std::pow(spacing(group), shape.dim);
  return expected_tube_nodes(shape, group, *this);
}

double GridPlan::expected_nodes(const Shape &shape,
                                const std::vector<ComponentGroup> &groups) const {
  if (levels)
    return levels->n_cells() * nodes_per_cell(shape);
  double sum = 0;
  for (const ComponentGroup &group : groups)
    sum += expected_nodes(shape, group);
  return sum;
}

std::shared_ptr<const Rule> make_rule(const std::shared_ptr<const Shape> &shape,
                                      std::vector<ComponentGroup> groups, const GridPlan &plan,
                                      const Communicator &comm, const double max_bytes) {
  auto rule = std::make_shared<Rule>();
  rule->shape = shape;
  rule->resolution = plan.resolution;
  rule->has_boundary = shape->has_rim;
  if (plan.resolution.half_width)
    for (const Seed &seed : shape->findings.seeds)
      require_room_for_tube(*rule, seed.projection);
  const double n_nodes = plan.expected_nodes(*shape, groups);
  require_memory(concat("A grid of ", rounded(n_nodes), " nodes"),
                 Tube::bytes_per_node * n_nodes / comm.size(), max_bytes);
  rule->partition = divide(comm, *shape, groups, plan);

  if (plan.uses_panels(*shape))
    describe_panels(*shape->panels(), groups, plan, *rule);
  if (plan.levels)
    add_levels(plan, max_bytes, *rule);
  for (std::size_t g = 0; g < groups.size() && !plan.levels; ++g)
    if (rule->panels != nullptr)
      add_panel_grid(*rule->panels, groups[g], plan, bytes_left(max_bytes, *rule), *rule);
    else
      add_tube_grid(groups, g, plan, bytes_left(max_bytes, *rule), *rule);

  take_measures(*rule);
  return rule;
}

void require_nodes(const Rule &rule) {
  const std::shared_ptr<const Shape> &shape = rule.shape;
  if (rule.n_nodes == 0 && !shape->region.is_everything())
    throw InvalidInput(
        concat("The condition leaves nothing of the shape, or too little for the "
               "grid to see: it is false at ",
               point_text(shape->findings.seeds[0].projection.point, shape->spacedim()),
               " and at every node. Give one that holds somewhere, and a small box "
               "around a small piece."));
  if (rule.n_nodes == 0)
    throw InvalidInput("No node of the grid has its closest point on the shape, within the box. "
                       "Give a finer spacing, or a box that holds more of the shape.");
}

} // namespace ibim::internal
