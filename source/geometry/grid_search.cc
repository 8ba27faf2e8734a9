#include "geometry/grid_search.h"

#include "geometry/zero_set.h"

namespace ibim::internal {

Findings search_grid(const Field &field, const SampleGrid &samples) {
  const std::vector<double> &values = samples.values;
  std::vector<Vec3> crossings;
  std::size_t stride = 1;
  for (unsigned int axis = 0; axis < samples.dim; stride *= samples.size[axis++])
    for (std::size_t i = 0; i + stride < values.size(); ++i) {
      const double here = values[i];
      const double next = values[i + stride];
      if ((here < 0) != (next < 0) && std::isfinite(here - next) &&
          samples.indices(i)[axis] + 1 < samples.size[axis])
        crossings.push_back(samples.position(i) + here / (here - next) * samples.steps[axis]);
    }

  Findings findings;
  const Domain domain = samples.domain();
  for (const Foot &foot : nearby_zeros(field, crossings, samples.spacing()))
    if (foot.found() && domain.contains(foot.point))
      findings.seeds.push_back({foot, samples.spacing()});
  return findings;
}

} // namespace ibim::internal
