#include "summation/direct_sum.h"

#include "base/chebyshev.h"
#include "base/machine.h"

#include <numeric>

namespace ibim::internal {
namespace {

using Iterator = std::vector<std::size_t>::iterator;

/// Splits at the median of the longest side, again and again, always between whole tiles.
void sort_into_tiles(const std::vector<Vec3> &points, const Iterator begin, const Iterator end,
                     const std::ptrdiff_t tile_size) {
  if (end - begin <= tile_size)
    return;
  Box box;
  std::for_each(begin, end, [&](const std::size_t i) { box.include(points[i]); });
  const Vec3 extent = box.extent();
  const std::size_t axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
  const auto middle = begin + ((end - begin - 1) / tile_size + 1) / 2 * tile_size;
  std::nth_element(begin, middle, end, [&](const std::size_t a, const std::size_t b) {
    return points[a][axis] < points[b][axis];
  });
  sort_into_tiles(points, begin, middle, tile_size);
  sort_into_tiles(points, middle, end, tile_size);
}

/// Fills the tiles' points and bounds, the last tile with repeats, and returns the points' order.
template <typename Tile>
std::vector<std::size_t> make_tiles(const std::vector<Vec3> &points, const double unit,
                                    std::vector<Tile> &tiles) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  sort_into_tiles(points, order.begin(), order.end(), Tile::size);
  tiles.resize((points.size() + Tile::size - 1) / Tile::size);
  for (std::size_t i = 0; i < tiles.size() * Tile::size; ++i) {
    const Vec3 point = (1 / unit) * points[order[std::min(i, points.size() - 1)]];
    Tile &tile = tiles[i / Tile::size];
    tile.bounds.include(point);
    for (unsigned int axis = 0; axis < 3; ++axis)
      tile.points[axis][i % Tile::size] = point[axis];
  }
  return order;
}

NearKernel fit(const SmoothKernel &kernel, const double unit, const double accuracy) {
  constexpr unsigned int most_terms = 64;
  const double range_square = kernel.range * kernel.range;
  const auto at = [&](const double t) { return kernel.at(range_square * (t + 1) / 2); };
  const std::vector<double> values =
      chebyshev_series([&](const double t) { return at(t).value; }, most_terms);
  const std::vector<double> slopes =
      chebyshev_series([&](const double t) { return at(t).slope; }, most_terms);
  // The fit's error is spread over the whole range, where the kernel is far below its peak.
  const double negligible = std::max(0.1 * accuracy * at(1).slope, 1e-16 * at(-1).slope);
  std::size_t n_terms = 2;
  while (n_terms + 1 < most_terms &&
         std::abs(slopes[n_terms]) + std::abs(slopes[n_terms + 1]) > negligible)
    ++n_terms;
  NearKernel near{kernel.dim, range_square / (unit * unit), {}};
  for (std::size_t k = 0; k < n_terms; ++k)
    near.series.push_back({values[k] * unit, slopes[k] * unit * unit * unit});
  return near;
}

} // namespace

DirectSum::DirectSum(const SumProblem &problem)
    : unit(problem.kernel.dim == 3 ? std::exp2(std::ilogb(problem.kernel.range)) : 1),
      kernel(fit(problem.kernel, unit, problem.accuracy)) {
  source_order = make_tiles(problem.sources, unit, source_tiles);
  target_order = make_tiles(problem.targets, unit, target_tiles);
  for (const std::size_t i : source_order)
    directions.push_back((1 / unit) * problem.directions[i]);
}

double DirectSum::expected_seconds(const SumProblem &problem) {
  // From the benchmarks. A surface has some thousands of nodes in range of each, a curve a hundred.
  const bool is_3d = problem.kernel.dim == 3;
  const auto n_sources = static_cast<double>(problem.sources.size());
  const double n_near = std::min(n_sources, is_3d ? 6000. : 200.);
  return 1e-9 * static_cast<double>(problem.targets.size()) *
         ((is_3d ? 0.7 : 2) * n_sources + 4 * n_near);
}

void DirectSum::add_potentials(const double *charges, const double *dipoles, double *potentials) {
  for (std::size_t i = 0; i < source_order.size(); ++i) {
    SourceTile &tile = source_tiles[i / SourceTile::size];
    tile.charges[i % SourceTile::size] = charges[source_order[i]];
    for (unsigned int axis = 0; axis < 3; ++axis)
      tile.dipoles[axis][i % SourceTile::size] = dipoles[source_order[i]] * directions[i][axis];
  }
  parallel_for(target_tiles.size(), 4, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t tile = begin; tile < end; ++tile) {
      const auto sums = sum_tiles(kernel, source_tiles, target_tiles[tile]);
      const std::size_t first = tile * TargetTile::size;
      for (std::size_t i = first; i < std::min(target_order.size(), first + TargetTile::size); ++i)
        potentials[target_order[i]] += sums[i - first] / unit;
    }
  });
}

} // namespace ibim::internal
