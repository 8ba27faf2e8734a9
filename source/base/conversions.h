#pragma once

#include "base/vec3.h"

#include <deal.II/base/point.h>

namespace ibim::internal {

template <int spacedim>
Vec3 to_vec3(const dealii::Tensor<1, spacedim> &tensor) {
  Vec3 result{};
  for (unsigned int axis = 0; axis < spacedim; ++axis)
    result[axis] = tensor[axis];
  return result;
}

template <int spacedim>
dealii::Point<spacedim> to_point(const Vec3 &vector) {
  dealii::Point<spacedim> result;
  for (unsigned int axis = 0; axis < spacedim; ++axis)
    result[axis] = vector[axis];
  return result;
}

template <int spacedim>
std::vector<Vec3> to_vec3s(const std::vector<dealii::Point<spacedim>> &points) {
  std::vector<Vec3> result(points.size());
  std::transform(points.begin(), points.end(), result.begin(), to_vec3<spacedim>);
  return result;
}

} // namespace ibim::internal
