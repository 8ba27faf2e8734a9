#include "geometry/sampled/narrow_band.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"

#include <utility>

namespace ibim::internal {
namespace {

/// The degree of the extrapolation in each layer beyond the band. It falls, since errors grow with
/// it, and the trace that a kink leaves in the spline shrinks by 0.43 with each sample.
unsigned int degree_at(const unsigned int depth) {
  return depth < 3 ? 2 : depth < 8 ? 1 : 0;
}

/// Calls `visit(stride, room)` for each direction in which the grid goes on for `room` samples.
template <typename Visitor>
void for_each_direction(const GridFrame &frame, const std::size_t sample, const Visitor &visit) {
  const std::array<std::size_t, 3> index = frame.indices(sample);
  for (unsigned int axis = 0; axis < frame.dim; ++axis) {
    const auto stride = static_cast<std::ptrdiff_t>(frame.strides()[axis]);
    if (index[axis] > 0)
      visit(-stride, index[axis]);
    if (index[axis] + 1 < frame.size[axis])
      visit(stride, frame.size[axis] - 1 - index[axis]);
  }
}

/// Makes the values of a clamp at `extreme` infinite.
template <typename Number>
void remove_clamp(Grid<Number> &grid, const Number extreme) {
  std::vector<Number> &values = grid.values;
  // A smooth function has its extreme at a few samples of a symmetric grid, at most.
  if (static_cast<std::size_t>(std::count(values.begin(), values.end(), extreme)) <= 8)
    return;
  for (unsigned int axis = 0; axis < grid.dim; ++axis)
    for (std::size_t i = 0, stride = grid.strides()[axis]; i + stride < values.size(); ++i)
      if (const Number next = values[i + stride];
          (values[i] < 0) != (next < 0) && (values[i] == extreme || next == extreme) &&
          std::isfinite(values[i] + next) && grid.indices(i)[axis] + 1 < grid.size[axis])
        return;
  std::replace(values.begin(), values.end(), extreme,
               std::copysign(std::numeric_limits<Number>::infinity(), extreme));
}

/// From the lines of known values that end beside it, by polynomials of up to this degree.
template <typename Number>
double extrapolate(const Grid<Number> &grid, const std::size_t sample, const unsigned int degree) {
  double sum = 0;
  double total = 0;
  double nearest = 0;
  for_each_direction(grid, sample, [&](const std::ptrdiff_t stride, const std::size_t room) {
    std::array<double, 3> line{};
    std::size_t n = 0;
    for (; n <= degree && n < room &&
           std::isfinite(line[n] = grid.values[sample + (n + 1) * stride]);)
      ++n;
    if (n == 0)
      return;
    const double weight = n == 3 ? 1e6 : n == 2 ? 1e3 : 1;
    sum += weight * (n == 3   ? 3 * (line[0] - line[1]) + line[2]
                     : n == 2 ? 2 * line[0] - line[1]
                              : line[0]);
    total += weight;
    nearest = nearest == 0 || std::abs(line[0]) < std::abs(nearest) ? line[0] : nearest;
  });
  // It must not turn back to zero.
  return nearest < 0 ? std::min(sum / total, 0.9 * nearest) : std::max(sum / total, 0.9 * nearest);
}

} // namespace

template <typename Number>
void continue_band(Grid<Number> &grid, const bool may_be_clamped) {
  std::vector<Number> &values = grid.values;
  std::array<Number, 2> extremes{};
  for (const Number value : values)
    if (std::isfinite(value))
      extremes = {std::min(extremes[0], value), std::max(extremes[1], value)};
  for (const Number extreme : extremes)
    if (may_be_clamped && extreme != 0)
      remove_clamp(grid, extreme);

  std::vector<bool> is_reached(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    is_reached[i] = std::isfinite(values[i]);
  if (std::find(is_reached.begin(), is_reached.end(), false) == is_reached.end())
    return;
  std::vector<std::uint32_t> layer;
  for (std::size_t i = 0; i < values.size(); ++i)
    if (!is_reached[i])
      for_each_direction(grid, i, [&](const std::ptrdiff_t stride, std::size_t /*room*/) {
        if (!is_reached[i] && std::isfinite(values[i + stride])) {
          is_reached[i] = true;
          layer.push_back(i);
        }
      });

  for (unsigned int depth = 0; !layer.empty(); ++depth) {
    std::vector<Number> found(layer.size());
    parallel_each(layer.size(), [&](const std::size_t k) {
      found[k] = extrapolate(grid, layer[k], degree_at(depth));
    });
    for (std::size_t k = 0; k < layer.size(); ++k)
      values[layer[k]] = found[k];
    for (const std::uint32_t sample : std::exchange(layer, {}))
      for_each_direction(grid, sample, [&](const std::ptrdiff_t stride, std::size_t /*room*/) {
        if (const std::size_t next = sample + stride; !is_reached[next]) {
          is_reached[next] = true;
          layer.push_back(next);
        } else if (std::isfinite(values[next]) && (values[next] < 0) != (values[sample] < 0))
          throw InvalidInput(concat("The samples near ",
                                    point_text(grid.position(sample), grid.dim),
                                    " are NaN or not finite, and the level passes there. Fill the "
                                    "gap, or crop it away."));
      });
  }
}

template void continue_band(Grid<float> &, bool);
template void continue_band(Grid<double> &, bool);

} // namespace ibim::internal
