#pragma once

#include "base/machine.h"
#include "geometry/sampled/sample_census.h"

namespace ibim::internal {

/// The frame of a block of a grid.
inline GridFrame frame_of_block(GridFrame frame, const Block &block) {
  for (unsigned int axis = 0; axis < frame.dim; ++axis) {
    frame.size[axis] = static_cast<std::size_t>(block.extent()[axis]) + 1;
    frame.origin = frame.origin + block.lower[axis] * frame.steps[axis];
  }
  return frame;
}

/**
 * Copies the transformed samples of a block into `grid`, which has its frame. Where the block
 * reaches beyond the samples it gets zeros, or if `repeats_border` the nearest sample's value.
 */
template <typename Number>
void copy_block(const SampleView &samples, const Block &block, const Transform &transform,
                const bool repeats_border, Grid<Number> &grid) {
  grid.values.resize(grid.count());
  const auto skipped = static_cast<std::size_t>(std::max(-block.lower[0], 0.));
  const auto first = static_cast<std::size_t>(std::max(block.lower[0], 0.));
  const std::size_t length = grid.size[0];
  const std::size_t n = std::min(length - skipped, samples.size[0] - first);
  const auto copy_rows = [&](const std::size_t begin, const std::size_t end) {
    std::vector<double> row(n);
    for (std::size_t number = begin; number < end; ++number) {
      const std::array<std::size_t, 3> index = grid.indices(number * length);
      std::size_t source = first;
      bool is_beyond = false;
      for (unsigned int axis = 1; axis < 3; ++axis) {
        const double wanted = block.lower[axis] + static_cast<double>(index[axis]);
        const double nearest = std::clamp(wanted, 0., samples.size[axis] - 1.);
        source += static_cast<std::size_t>(nearest) * samples.strides()[axis];
        is_beyond = is_beyond || nearest != wanted;
      }
      if (is_beyond && !repeats_border)
        continue;
      samples.read(source, n, row.data());
      transform(row.data(), n);
      Number *const to = &grid.values[number * length];
      std::copy(row.begin(), row.end(), to + skipped);
      if (repeats_border) {
        std::fill(to, to + skipped, row.front());
        std::fill(to + skipped + n, to + length, row.back());
      }
    }
  };
  parallel_for(grid.count() / length, rows_per_task, copy_rows);
}

} // namespace ibim::internal
