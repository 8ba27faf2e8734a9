#include "near_field/boundary.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "quadrature/layer_tube.h"

namespace ibim::internal {
namespace {

void require_closed(const Rule &rule) {
  if (rule.is_clipped)
    throw InvalidInput(
        "The shape leaves the box, so it is open and encloses nothing. Give a box, or "
        "samples, that hold all of it.");
  if (!rule.encloses())
    throw InvalidInput("The shape is open, or has no known inside. Give a closed one.");
  if (rule.resolution.sharpness > layer_tube::sharpness ||
      (rule.resolution.may_offset_tube && !rule.resolution.spacing))
    throw InvalidInput("This quadrature does not suit layer potentials. Make it with "
                       "Resolution::for_layer_potentials().");
  if (rule.resolution.half_width || rule.resolution.kernel != AveragingKernel::kaiser_bessel ||
      rule.is_algebraic)
    throw InvalidInput(
        "Layer potentials are tuned to the default kernel, tube and Jacobian. Leave those unset.");
}

} // namespace

Boundary::Boundary(std::shared_ptr<const Rule> shared_rule) : rule(std::move(shared_rule)) {
  require_closed(*rule);
  reserve_large(points, rule->size());
  reserve_large(normals, rule->size());
  for (const ClosestPoint &projection : rule->nodes) {
    points.push_back(projection.point);
    normals.push_back(projection.normal);
  }

  // Fitted, with Resolution::for_layer_potentials(), to the error of Green's identity.
  const double digits =
      std::clamp(layer_tube::digits(rule->resolution.half_width_in_cells), 3., 14.);
  const double delta_in_cells = std::sqrt(digits - 0.8);
  const unsigned int n_terms =
      std::min(static_cast<unsigned int>(1.07 * digits - 0.2), RegularizedKernel::max_terms);
  accuracy = std::pow(10, -digits);

  for (auto grid = rule->grids.begin(); grid != rule->grids.end();) {
    const auto last = std::find_if(
        grid, rule->grids.end(), [&](const Grid &other) { return other.spacing != grid->spacing; });
    const RegularizedKernel kernel(dim(), delta_in_cells * grid->spacing, n_terms);
    grids.push_back({grid->begin, (last - 1)->end, grid->spacing, kernel, kernel.reach(accuracy)});
    grid = last;
  }
  if (comm().is_alone()) {
    const auto all = std::make_shared<std::vector<NodeTiles>>();
    for (const Grid &grid : grids)
      all->emplace_back(*rule, grid.begin, grid.end, grid.spacing);
    tiles = all;
  }
}

} // namespace ibim::internal
