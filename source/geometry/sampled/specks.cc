#include "geometry/sampled/specks.h"

namespace ibim::internal {
namespace {

/// A speck's mean width is less than this many steps. A ball that wide has about a voxel's volume.
constexpr double least_width = 1.3;

/// The samples of one sign that are joined to `start`, if they are those of a speck.
template <typename Number>
std::vector<std::size_t> speck_at(const Grid<Number> &grid, const std::size_t start) {
  constexpr std::size_t most_samples = 4;
  std::vector<std::size_t> samples{start};
  Box bounds;
  for (std::size_t k = 0; k < samples.size(); ++k) {
    const std::array<std::size_t, 3> index = grid.indices(samples[k]);
    const double here = grid.values[samples[k]];
    for (unsigned int axis = 0; axis < grid.dim; ++axis) {
      if (index[axis] == 0 || index[axis] + 1 == grid.size[axis] || samples.size() > most_samples)
        return {};
      for (const int step : {-1, 1}) {
        const std::size_t next = samples[k] + step * grid.strides()[axis];
        if ((grid.values[next] < 0) != (here < 0)) {
          Vec3 crossing{};
          std::copy(index.begin(), index.end(), crossing.begin());
          crossing[axis] += step * here / (here - grid.values[next]);
          bounds.include(crossing);
        } else if (std::count(samples.begin(), samples.end(), next) == 0)
          samples.push_back(next);
      }
    }
  }
  return dot(bounds.extent(), {{1, 1, 1}}) < least_width * grid.dim ? samples
                                                                    : std::vector<std::size_t>();
}

} // namespace

template <typename Number>
Specks find_specks(const Grid<Number> &grid) {
  Specks specks{std::vector<bool>(grid.count())};
  const auto is_inside = [&](const std::size_t i) { return grid.values[i] < 0; };
  for (std::size_t i = 1; i + 2 < grid.count(); ++i)
    if (is_inside(i) != is_inside(i - 1) &&
        (is_inside(i) != is_inside(i + 1) || is_inside(i) != is_inside(i + 2)) &&
        !specks.is_in_one[i])
      for (const std::size_t sample : speck_at(grid, i)) {
        specks.is_in_one[sample] = true;
        if (sample == i && specks.count++ == 0)
          specks.first = grid.position(i);
      }
  return specks;
}

template Specks find_specks(const Grid<float> &);
template Specks find_specks(const Grid<double> &);

} // namespace ibim::internal
