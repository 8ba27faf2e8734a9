#include "geometry/sample_grid.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "geometry/to_deal_ii.h"

namespace ibim::internal {

void SampleGrid::require_finite() const {
  for (std::size_t i = 0; i < values.size(); ++i)
    if (!std::isfinite(values[i]))
      throw InvalidInput(concat("The sample at ", point_text(position(i), dim), " is ", values[i],
                                ", not a finite number. Fill the gaps, or crop them away."));
}

template <int spacedim>
SampleGrid to_grid(const Samples<spacedim> &samples) {
  SampleGrid grid{spacedim, {1, 1, 1}, to_vec3(samples.origin), {}, {}};
  double n_coefficients = 1;
  for (unsigned int axis = 0; axis < spacedim; ++axis) {
    grid.size[spacedim - 1 - axis] = samples.values.size(axis);
    grid.steps[spacedim - 1 - axis] = to_vec3(samples.steps[axis]);
    n_coefficients *= static_cast<double>(samples.values.size(axis) + 4);
    if (samples.values.size(axis) < 2)
      throw InvalidInput(concat("The number of samples along axis ", axis, " is ",
                                samples.values.size(axis), ". Give at least two along each axis."));
  }
  require_memory("The spline through the samples", 2 * sizeof(double) * n_coefficients,
                 default_memory_limit());
  const double *const first = &samples.values(dealii::TableIndices<spacedim>());
  grid.values.assign(first, first + samples.values.n_elements());
  return grid;
}

template SampleGrid to_grid(const Samples<2> &);
template SampleGrid to_grid(const Samples<3> &);

} // namespace ibim::internal
