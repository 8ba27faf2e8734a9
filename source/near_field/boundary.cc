#include "near_field/boundary.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "quadrature/levels/tuning.h"

namespace ibim::internal {
namespace {

void require_suitable(const Rule &rule) {
  if (rule.is_clipped)
    throw InvalidInput(
        "The shape leaves the box, so it is open and encloses nothing. Give a box, or "
        "samples, that hold all of it. Or close it at the border, or cut a screen from it with a "
        "condition.");
  if (!rule.shape->is_oriented)
    throw InvalidInput("The shape has no known inside. Give a closed one.");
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
    : rule(std::move(shared_rule)), accuracy(design.accuracy),
      delta_in_cells(design.delta_in_cells) {
  require_suitable(*rule);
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
      grids.push_back({grid, regularization, regularization.reach(near_accuracy())});
  }
  if (comm().is_alone())
    tiles = make_tiles();
}

std::shared_ptr<const std::vector<NodeTiles>> Boundary::make_tiles() const {
  const auto all = std::make_shared<std::vector<NodeTiles>>();
  for (const SourceGrid &grid : grids)
    all->emplace_back(*rule, grid.begin, grid.end, grid.spacing);
  return all;
}

double Boundary::near_accuracy() const {
  return accuracy * (rule->is_graded ? tuning::zones::gap_share : 1);
}

std::vector<double> Boundary::unit_density() const {
  std::vector<double> density(size());
  for (std::size_t i = 0; i < size(); ++i)
    density[i] = rule->is_on_screen(i) ? 0 : 1;
  return density;
}

void Boundary::require_closed(const std::string &what) const {
  if (const std::optional<Vec3> rim = rule->rim_point; rule->has_boundary)
    throw InvalidInput(concat("The shape is open", rim ? " at " + point_text(*rim, dim()) : "",
                              ", and ", what,
                              " needs a closed one. Close it, or take it as a screen, with "
                              "Dirichlet data outside or as a conductor."));
}

} // namespace ibim::internal
