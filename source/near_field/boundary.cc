#include "near_field/boundary.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"

namespace ibim::internal {
namespace {

void require_closed(const Rule &rule) {
  if (rule.is_clipped)
    throw InvalidInput(
        "The shape leaves the box, so it is open and encloses nothing. Give a box, or "
        "samples, that hold all of it.");
  if (!rule.encloses())
    throw InvalidInput("The shape is open, or has no known inside. Give a closed one.");
  if (!LayerDesign::suits(rule.resolution))
    throw InvalidInput("This quadrature does not suit layer potentials. Make it with "
                       "Resolution::for_layer_potentials().");
  if (rule.resolution.half_width || rule.resolution.kernel != AveragingKernel::kaiser_bessel ||
      rule.is_algebraic)
    throw InvalidInput(
        "Layer potentials are tuned to the default kernel, tube and Jacobian. Leave those unset.");
}

} // namespace

Boundary::Boundary(const std::shared_ptr<const Rule> &rule)
    : Boundary(rule, LayerDesign::of(rule->resolution, rule->has_edges())) {}

Boundary::Boundary(std::shared_ptr<const Rule> shared_rule, const LayerDesign &design)
    : rule(std::move(shared_rule)), accuracy(design.accuracy) {
  require_closed(*rule);
  reserve_large(points, rule->size());
  reserve_large(normals, rule->size());
  for (const ClosestPoint &projection : rule->nodes) {
    points.push_back(projection.point);
    normals.push_back(projection.normal);
  }

  for (const NodeGrid &grid : rule->grids) {
    const Regularization regularization{design.delta_in_cells * grid.spacing, design.n_terms};
    // Grids of one spacing share a sum.
    if (!grids.empty() && grids.back().spacing == grid.spacing && grids.back().level == grid.level)
      grids.back().end = grid.end;
    else
      grids.push_back({grid, regularization, regularization.reach(accuracy)});
  }
  if (comm().is_alone()) {
    const auto all = std::make_shared<std::vector<NodeTiles>>();
    for (const SourceGrid &grid : grids)
      all->emplace_back(*rule, grid.begin, grid.end, grid.spacing);
    tiles = all;
  }
}

} // namespace ibim::internal
