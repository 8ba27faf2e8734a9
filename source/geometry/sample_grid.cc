#include "geometry/sample_grid.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"

namespace ibim::internal {

Domain GridFrame::domain(const double margin) const {
  std::array<Vec3, 3> edges{};
  Vec3 corner = origin;
  for (unsigned int axis = 0; axis < dim; ++axis) {
    edges[axis] = (static_cast<double>(size[axis] - 1) + 2 * margin) * steps[axis];
    corner = corner - margin * steps[axis];
  }
  return {dim, corner, edges};
}

void require_finite(const SampleGrid &grid) {
  for (std::size_t i = 0; i < grid.values.size(); ++i)
    if (!std::isfinite(grid.values[i]))
      throw InvalidInput(concat("The sample at ", point_text(grid.position(i), grid.dim), " is ",
                                grid.values[i],
                                ", not a finite number. Fill the gaps, or crop them away."));
}

} // namespace ibim::internal
