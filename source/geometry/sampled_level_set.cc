#include <ibim/geometry/sampled_level_set.h>

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "geometry/grid_search.h"
#include "geometry/spline_field.h"
#include "geometry/to_deal_ii.h"
#include "geometry/zero_set.h"

namespace ibim {
namespace {
using namespace internal;

InsideValues side_away_from_border(const SampleGrid &grid, const double level) {
  std::ptrdiff_t excess_above = 0;
  for (std::size_t row = 0; row < grid.values.size(); row += grid.size[0]) {
    const auto [i, j, k] = grid.indices(row);
    const bool on_border =
        j == 0 || j + 1 == grid.size[1] || (grid.dim == 3 && (k == 0 || k + 1 == grid.size[2]));
    for (std::size_t n = 0; n < grid.size[0]; n += on_border ? 1 : grid.size[0] - 1)
      excess_above += static_cast<int>(grid.values[row + n] > level) -
                      static_cast<int>(grid.values[row + n] < level);
  }
  return excess_above >= 0 ? InsideValues::below : InsideValues::above;
}

std::shared_ptr<const Shape> level_of(SampleGrid grid, const std::optional<double> given_level,
                                      const std::optional<InsideValues> inside) {
  const Domain domain = grid.domain();
  grid.require_finite();
  const auto range = std::minmax_element(grid.values.begin(), grid.values.end());
  const double least = *range.first;
  const double greatest = *range.second;
  const bool is_mask = least < greatest &&
                       std::all_of(grid.values.begin(), grid.values.end(), [&](const double value) {
                         return value == least || value == greatest;
                       });
  const double level = given_level.value_or(is_mask ? (least + greatest) / 2 : 0);
  if (!(least < level && level < greatest))
    throw InvalidInput(concat("The samples do not cross the level ", level, ": they run from ",
                              least, " to ", greatest, ". Give a level between these."));

  const bool below = (inside ? *inside : side_away_from_border(grid, level)) == InsideValues::below;
  const double factor = (below ? 1 : -1) / (greatest - least);
  for (double &value : grid.values)
    value = factor * (value - level);

  const auto field = std::make_shared<SplineField>(grid);
  Findings findings = search_grid(*field, grid);
  if (findings.seeds.empty())
    throw InvalidInput(concat("The samples reach the level ", level,
                              " but do not pass smoothly through it. Give another level."));
  if (is_mask)
    findings.warnings.emplace_back(
        "The samples have only two values, so the shape has a step at each "
        "voxel, which adds to its measure. Smooth them first.");
  return std::make_shared<ZeroSet>(field, domain, std::move(findings), grid.spacing());
}

} // namespace

template <int spacedim>
Samples<spacedim>::Samples(dealii::Table<spacedim, double> values) : values(std::move(values)) {
  for (unsigned int axis = 0; axis < spacedim; ++axis)
    steps[axis][axis] = 1;
}

template <int spacedim>
Samples<spacedim>::Samples(dealii::Table<spacedim, double> values,
                           const dealii::BoundingBox<spacedim> &box)
    : values(std::move(values)), origin(box.get_boundary_points().first) {
  const Domain checked(spacedim, Box{to_vec3(origin), to_vec3(box.get_boundary_points().second)});
  for (unsigned int axis = 0; axis < spacedim; ++axis)
    steps[axis][axis] =
        checked.bounds.extent()[axis] / (static_cast<double>(this->values.size(axis)) - 1);
}

template <int spacedim>
SampledLevelSet<spacedim>::SampledLevelSet(const Samples<spacedim> &samples,
                                           const std::optional<double> level,
                                           const std::optional<InsideValues> inside)
    : Geometry<spacedim - 1, spacedim>(level_of(to_grid(samples), level, inside)) {}

template struct Samples<2>;
template struct Samples<3>;
template class SampledLevelSet<2>;
template class SampledLevelSet<3>;

} // namespace ibim
