#include "geometry/grid_search.h"

#include "base/machine.h"
#include "geometry/tuning.h"
#include "geometry/zero_set.h"

namespace ibim::internal {

template <typename Number>
std::vector<Vec3> crossings_of(const Grid<Number> &grid, const std::vector<bool> &skipped) {
  std::vector<Vec3> crossings;
  for (unsigned int axis = 0; axis < grid.dim; ++axis)
    for (std::size_t i = 0, stride = grid.strides()[axis]; i + stride < grid.values.size(); ++i) {
      const double here = grid.values[i];
      const double next = grid.values[i + stride];
      if ((here < 0) != (next < 0) && std::isfinite(here - next) &&
          grid.indices(i)[axis] + 1 < grid.size[axis] &&
          (skipped.empty() || !(skipped[i] || skipped[i + stride])))
        crossings.push_back(grid.position(i) + here / (here - next) * grid.steps[axis]);
    }
  return crossings;
}

std::vector<Seed> seeds_near(const Field &field, const std::vector<Vec3> &starts, const double size,
                             const Domain &domain) {
  std::vector<Seed> seeds(starts.size());
  parallel_for(starts.size(), field.run_length,
               [&](const std::size_t begin, const std::size_t end) {
                 std::vector<ClosestPoint> projections(end - begin);
                 for (std::size_t i = begin; i < end; ++i)
                   projections[i - begin].point = starts[i];
                 closest_zeros(field, &starts[begin], projections.data(), end - begin, size,
                               tuning::seeds::precision);
                 for (std::size_t i = begin; i < end; ++i)
                   seeds[i] = {projections[i - begin], size};
               });
  const auto is_lost = [&](const Seed &seed) {
    return !seed.projection.found() || !domain.contains(seed.projection.point);
  };
  seeds.erase(std::remove_if(seeds.begin(), seeds.end(), is_lost), seeds.end());
  return seeds;
}

template std::vector<Vec3> crossings_of(const Grid<float> &, const std::vector<bool> &);
template std::vector<Vec3> crossings_of(const Grid<double> &, const std::vector<bool> &);

} // namespace ibim::internal
