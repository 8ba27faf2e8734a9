#include "geometry/sampled/spline_shape.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "geometry/grid_search.h"
#include "geometry/zero_set.h"

namespace ibim::internal {
namespace {

/// Curvature times spacing on a ball that just fits into a voxel.
constexpr double voxel_curvature = 2;

} // namespace

std::shared_ptr<const Shape> spline_shape(const std::shared_ptr<const Field> &spline,
                                          const std::vector<Vec3> &crossings, const double spacing,
                                          const Domain &domain, std::vector<std::string> warnings) {
  const auto shape = std::make_shared<ZeroSet>(
      spline, domain,
      Findings{seeds_near(*spline, crossings, spacing, domain), std::move(warnings)}, spacing);
  const std::vector<Seed> &seeds = shape->findings.seeds;
  if (seeds.empty())
    throw InvalidInput("All that the samples hold is smaller than a voxel, or they only touch the "
                       "level. Give finer samples, or another level.");

  const auto is_sharp = [&](const Seed &seed) {
    return shape->sharpest_curvature(seed.projection) * spacing > voxel_curvature;
  };
  if (const auto sharp = std::find_if(seeds.begin(), seeds.end(), is_sharp); sharp != seeds.end())
    shape->findings.warnings.push_back(
        concat("Bends sharper than a voxel are not resolved by the samples. They are about ",
               rounded(100. * std::count_if(sharp, seeds.end(), is_sharp) / seeds.size()),
               "% of the shape, as near ", point_text(sharp->projection.point, domain.dim), "."));
  return shape;
}

} // namespace ibim::internal
