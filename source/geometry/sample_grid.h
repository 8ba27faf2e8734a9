#pragma once

#include "geometry/domain.h"

#include <cstddef>
#include <vector>

namespace ibim::internal {

/// Values at `origin + i steps[0] + j steps[1] + k steps[2]`, stored with `i` running fastest.
struct SampleGrid {
  unsigned int dim;
  std::array<std::size_t, 3> size{1, 1, 1};
  Vec3 origin{};
  std::array<Vec3, 3> steps{};
  std::vector<double> values;

  std::array<std::size_t, 3> indices(const std::size_t sample) const {
    return {sample % size[0], sample / size[0] % size[1], sample / (size[0] * size[1])};
  }

  Vec3 position(const std::size_t sample) const {
    const auto [i, j, k] = indices(sample);
    return origin + static_cast<double>(i) * steps[0] + static_cast<double>(j) * steps[1] +
           static_cast<double>(k) * steps[2];
  }

  /// The geometric mean of the distances between samples.
  double spacing() const {
    return dim == 2 ? std::sqrt(norm(steps[0]) * norm(steps[1]))
                    : std::cbrt(norm(steps[0]) * norm(steps[1]) * norm(steps[2]));
  }

  /// @throws InvalidInput, which names its place, if a value is not finite.
  void require_finite() const;

  Domain domain() const {
    std::array<Vec3, 3> edges{};
    for (unsigned int axis = 0; axis < dim; ++axis)
      edges[axis] = static_cast<double>(size[axis] - 1) * steps[axis];
    return {dim, origin, edges};
  }
};

} // namespace ibim::internal
