#pragma once

#include "geometry/domain.h"

#include <cstddef>
#include <functional>
#include <vector>

namespace ibim::internal {

/// The next sample along an axis of a grid, in one direction.
struct GridNeighbor {
  std::size_t sample;
  unsigned int axis;
  int direction;    ///< -1 or 1.
  std::size_t room; ///< The number of samples from this one to the border, itself included.
};

/// The points `origin + i steps[0] + j steps[1] + k steps[2]`, numbered with `i` running fastest.
struct GridFrame {
  std::size_t count() const { return size[0] * size[1] * size[2]; }

  std::array<std::size_t, 3> strides() const { return {1, size[0], size[0] * size[1]}; }

  std::array<std::size_t, 3> indices(const std::size_t sample) const {
    return {sample % size[0], sample / size[0] % size[1], sample / (size[0] * size[1])};
  }

  Vec3 position(const std::size_t sample) const {
    const auto [i, j, k] = indices(sample);
    return origin + static_cast<double>(i) * steps[0] + static_cast<double>(j) * steps[1] +
           static_cast<double>(k) * steps[2];
  }

  /// Calls `visit(neighbor)` for each of the up to 2 dim samples that share a face with this one.
  template <typename Visitor>
  void for_each_neighbor(const std::size_t sample, const Visitor &visit) const {
    const std::array<std::size_t, 3> index = indices(sample);
    for (unsigned int axis = 0; axis < dim; ++axis) {
      if (index[axis] > 0)
        visit(GridNeighbor{sample - strides()[axis], axis, -1, index[axis]});
      if (index[axis] + 1 < size[axis])
        visit(GridNeighbor{sample + strides()[axis], axis, 1, size[axis] - 1 - index[axis]});
    }
  }

  /// Calls `visit(other)` for each of the up to 3^dim - 1 samples that share a face, an edge or a
  /// corner with this one.
  template <typename Visitor>
  void for_each_touching(const std::size_t sample, const Visitor &visit) const {
    const std::array<std::size_t, 3> index = indices(sample);
    const auto first = [&](const unsigned int axis) {
      return index[axis] > 0 ? index[axis] - 1 : 0;
    };
    const auto end = [&](const unsigned int axis) { return std::min(index[axis] + 2, size[axis]); };
    for (std::size_t k = first(2); k < end(2); ++k)
      for (std::size_t j = first(1); j < end(1); ++j)
        for (std::size_t i = first(0); i < end(0); ++i)
          if (const std::size_t other = (k * size[1] + j) * size[0] + i; other != sample)
            visit(other);
  }

  /// The geometric mean of the distances between samples.
  double spacing() const {
    return dim == 2 ? std::sqrt(norm(steps[0]) * norm(steps[1]))
                    : std::cbrt(norm(steps[0]) * norm(steps[1]) * norm(steps[2]));
  }

  /// From the first sample to the last, and `margin` steps more on each side.
  Domain domain(double margin = 0) const;

  unsigned int dim = 3;
  std::array<std::size_t, 3> size{1, 1, 1};
  Vec3 origin{};
  std::array<Vec3, 3> steps{};
};

template <typename Number>
struct Grid : GridFrame {
  std::vector<Number> values = {};
};

using SampleGrid = Grid<double>;

/// Samples that stay in their owner's memory and type, and are read some at a time.
struct SampleView : GridFrame {
  /// Safe to call from several threads.
  std::function<void(std::size_t first, std::size_t n, double *values)> read = {};

  /// Whether they have more digits than a float holds.
  bool is_double = true;
};

/// @throws InvalidInput, which names its place, if a value is not finite.
void require_finite(const SampleGrid &grid);

} // namespace ibim::internal
