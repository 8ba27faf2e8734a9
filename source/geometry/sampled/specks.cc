#include "geometry/sampled/specks.h"

namespace ibim::internal {
namespace {

/// A speck's mean width is less than this many steps. A ball that wide has about a voxel's volume.
constexpr double least_width = 1.3;

/// A piece with more samples than this is too wide for a speck, and is followed no further.
constexpr std::size_t most_speck_samples = 4;

/// The samples of one sign that are joined to `start`, if they are those of a speck.
template <typename Number>
std::vector<std::size_t> speck_at(const Grid<Number> &grid, const std::size_t start) {
  std::vector<std::size_t> samples{start};
  Box bounds;
  for (std::size_t k = 0; k < samples.size(); ++k) {
    const std::array<std::size_t, 3> index = grid.indices(samples[k]);
    const double here = grid.values[samples[k]];
    unsigned int n_neighbors = 0;
    grid.for_each_neighbor(samples[k], [&](const GridNeighbor &next) {
      ++n_neighbors;
      if (const double there = grid.values[next.sample]; (there < 0) != (here < 0)) {
        Vec3 crossing{};
        std::copy(index.begin(), index.end(), crossing.begin());
        crossing[next.axis] += next.direction * here / (here - there);
        bounds.include(crossing);
      } else if (std::count(samples.begin(), samples.end(), next.sample) == 0)
        samples.push_back(next.sample);
    });
    const bool is_on_border = n_neighbors < 2 * grid.dim;
    if (is_on_border || samples.size() > most_speck_samples)
      return {};
  }
  return dot(bounds.extent(), {{1, 1, 1}}) < least_width * grid.dim ? samples
                                                                    : std::vector<std::size_t>();
}

} // namespace

template <typename Number>
Specks find_specks(const Grid<Number> &grid) {
  Specks specks{std::vector<bool>(grid.count())};
  const auto is_inside = [&](const std::size_t i) { return grid.values[i] < 0; };
  // A speck has a row of only one or two samples, so the search starts at those alone.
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
