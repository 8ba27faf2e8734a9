#include "geometry/sampled/narrow_band.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"

#include <utility>

namespace ibim::internal {
namespace {

/// A smooth function has its extreme at no more samples than this: the corners of a grid that is
/// symmetric about it. More of them are a clamp.
constexpr std::size_t most_equal_extremes = 8;

/// A continued value is at least this share of the least one beside it. So it may level off, but
/// cannot turn back and cross zero.
constexpr double least_share_kept = 0.9;

/// Each value in a line raises its weight by this factor, so the longest lines alone count.
constexpr double weight_per_value = 1e3;

/// The degree of the extrapolation in each layer beyond the band. Its errors grow with the depth,
/// and the faster the higher the degree, so that is lowered twice. Each change leaves a kink, whose
/// effect on the spline at the level falls by 0.43 for each sample between them.
unsigned int degree_at(const unsigned int depth) {
  constexpr unsigned int n_quadratic_layers = 3;
  constexpr unsigned int n_sloping_layers = 8;
  return depth < n_quadratic_layers ? 2 : depth < n_sloping_layers ? 1 : 0;
}

/// Makes the values of a clamp at `extreme` infinite, unless one is next to the zero set.
template <typename Number>
void remove_clamp(Grid<Number> &grid, const Number extreme) {
  std::vector<Number> &values = grid.values;
  if (static_cast<std::size_t>(std::count(values.begin(), values.end(), extreme)) <=
      most_equal_extremes)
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

/// A value for `sample`: the mean of polynomials of up to this degree through the known values
/// that lead up to it along each axis.
template <typename Number>
double extrapolate(const Grid<Number> &grid, const std::size_t sample, const unsigned int degree) {
  double sum = 0;
  double total = 0;
  double nearest = 0;
  grid.for_each_neighbor(sample, [&](const GridNeighbor &next) {
    const auto stride = static_cast<std::ptrdiff_t>(next.sample - sample);
    std::array<double, 3> line{};
    std::size_t n = 0;
    for (; n <= degree && n < next.room &&
           std::isfinite(line[n] = grid.values[sample + (n + 1) * stride]);)
      ++n;
    if (n == 0)
      return;
    const double weight = std::pow(weight_per_value, n - 1);
    sum += weight * (n == 3   ? 3 * (line[0] - line[1]) + line[2]
                     : n == 2 ? 2 * line[0] - line[1]
                              : line[0]);
    total += weight;
    nearest = nearest == 0 || std::abs(line[0]) < std::abs(nearest) ? line[0] : nearest;
  });
  const double bound = least_share_kept * nearest;
  return nearest < 0 ? std::min(sum / total, bound) : std::max(sum / total, bound);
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
      grid.for_each_neighbor(i, [&](const GridNeighbor &next) {
        if (!is_reached[i] && std::isfinite(values[next.sample])) {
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
      grid.for_each_neighbor(sample, [&](const GridNeighbor &neighbor) {
        if (const std::size_t next = neighbor.sample; !is_reached[next]) {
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
