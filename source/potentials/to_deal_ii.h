#pragma once

// Between the potentials' own types and those of the interface.

#include <ibim/potentials/point_values.h>

#include "base/conversions.h"
#include "potentials/target_sums.h"

namespace ibim::internal {

/// @throws InvalidInput if one is not finite.
template <int dim>
std::vector<Vec3> to_targets(const std::vector<dealii::Point<dim>> &points) {
  std::vector<Vec3> targets = to_vec3s(points);
  checked_bounds(targets, dim);
  return targets;
}

/// Gradients are computed on all ranks or on none.
inline bool any_wants_gradients(const Communicator &comm, const Wanted wanted) {
  return comm.any(wanted == Wanted::values_and_gradients);
}

template <int dim>
PointValues<dim> to_point_values(PointPotentials potentials, const Wanted wanted) {
  if (wanted == Wanted::values)
    potentials.gradients.clear();
  PointValues<dim> result{std::move(potentials.values), {}};
  result.gradients.resize(potentials.gradients.size());
  std::transform(potentials.gradients.begin(), potentials.gradients.end(), result.gradients.begin(),
                 to_point<dim>);
  return result;
}

} // namespace ibim::internal
