#include <ibim/geometry/redistance.h>

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "geometry/sampled/spline_field.h"
#include "geometry/to_deal_ii.h"
#include "geometry/zero_set.h"

#include <queue>

namespace ibim {
namespace {
using namespace internal;

/// Of a closest point, in steps. The distance's error is its square.
constexpr double foot_precision = 1e-6;

/// A neighbour's closest point is tried only if it is this many steps closer than the node's own.
/// Smaller gains are within the error of the two, and would be handed back and forth.
constexpr double least_gain = foot_precision;

/// A search that ends within this many steps of its start's distance has not gone astray.
constexpr double distance_rounding = 1e-9;

/// Axes are at right angles if their cosine is under this, which allows for rounding alone.
constexpr double largest_cosine = 1e-9;

/// Unsigned distances on the grid of a level set function, found outwards from its zero set.
class Distances {
public:
  Distances(const SampleGrid &grid, const double limit)
      : grid(grid), limit(limit), values(grid.values.size(), infinity) {
    for (std::size_t node = 0; node < values.size(); ++node) {
      bool is_crossed = false;
      grid.for_each_neighbor(node, [&](const GridNeighbor &next) {
        is_crossed = is_crossed || (grid.values[next.sample] < 0) != (grid.values[node] < 0);
      });
      if (is_crossed)
        rim.push_back(node);
    }
    if (rim.empty())
      throw InvalidInput(
          "The samples do not change sign. Give a level set that is zero on the shape.");
  }

  /// Sethian's fast marching, from phi / |grad phi| beside the zero set.
  std::vector<double> by_marching() && {
    using Entry = std::pair<double, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<bool> is_final(values.size());
    const auto update_neighbors = [&](const std::size_t node) {
      grid.for_each_neighbor(node, [&](const GridNeighbor &next) {
        if (const double value = is_final[next.sample] ? infinity : upwind(next.sample, is_final);
            value < values[next.sample])
          queue.emplace(values[next.sample] = value, next.sample);
      });
    };
    for (const std::size_t node : rim) {
      values[node] = std::abs(grid.values[node]) / slope(node);
      is_final[node] = true;
    }
    std::for_each(rim.begin(), rim.end(), update_neighbors);
    while (!queue.empty() && queue.top().first < limit) {
      const std::size_t node = queue.top().second;
      queue.pop();
      if (!is_final[node]) {
        is_final[node] = true;
        update_neighbors(node);
      }
    }
    return std::move(values);
  }

  /// Closest points on the spline. Each is handed on to the neighbours that it may be closer to.
  std::vector<double> by_closest_points() && {
    const SplineField<double> spline(grid);
    std::vector<std::size_t> nodes = rim;
    std::vector<ClosestPoint> projections(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i)
      projections[i].point = grid.position(nodes[i]);
    while (!nodes.empty()) {
      improve(spline, nodes, projections);
      std::vector<std::tuple<std::size_t, double, std::size_t>> offers;
      for (std::size_t i = 0; i < nodes.size(); ++i)
        if (values[nodes[i]] < limit)
          grid.for_each_neighbor(nodes[i], [&](const GridNeighbor &next) {
            if (values[next.sample] > values[nodes[i]])
              if (const double distance = norm(grid.position(next.sample) - projections[i].point);
                  distance < values[next.sample] - least_gain * grid.spacing())
                offers.emplace_back(next.sample, distance, i);
          });
      std::sort(offers.begin(), offers.end());
      nodes.clear();
      std::vector<ClosestPoint> starts;
      for (const auto &[node, distance, from] : offers)
        if (nodes.empty() || nodes.back() != node) {
          nodes.push_back(node);
          starts.push_back(projections[from]);
          values[node] = distance;
        }
      projections.swap(starts);
    }
    return std::move(values);
  }

private:
  /// |grad phi| by central differences. Those vanish in the middle of a thin feature, so it is at
  /// least half of the steepest one-sided difference.
  double slope(const std::size_t node) const {
    Vec3 sums{};
    Vec3 counts{};
    double across = 0;
    grid.for_each_neighbor(node, [&](const GridNeighbor &next) {
      const double rise =
          (grid.values[next.sample] - grid.values[node]) / norm(grid.steps[next.axis]);
      sums[next.axis] += next.direction * rise;
      ++counts[next.axis];
      across = std::max(across, std::abs(rise));
    });
    for (unsigned int axis = 0; axis < grid.dim; ++axis)
      sums[axis] /= counts[axis];
    return std::max(norm(sums), across / 2);
  }

  /// The solution of |grad d| = 1 at `node`, by differences towards its final neighbours.
  double upwind(const std::size_t node, const std::vector<bool> &is_final) const {
    std::array<std::pair<double, double>, 3> known;
    known.fill({infinity, 0});
    grid.for_each_neighbor(node, [&](const GridNeighbor &next) {
      if (is_final[next.sample])
        known[next.axis] = std::min(known[next.axis],
                                    {values[next.sample], 1 / norm_square(grid.steps[next.axis])});
    });
    std::sort(known.begin(), known.end());
    double value = infinity;
    double a = 0;
    double b = 0;
    double c = -1;
    for (const auto &[neighbor, weight] : known)
      if (neighbor < value) {
        const double rise = neighbor - known[0].first;
        a += weight;
        b += weight * rise;
        c += weight * rise * rise;
        value = known[0].first + (b + std::sqrt(std::max(b * b - a * c, 0.))) / a;
      }
    return value;
  }

  /// Moves each closest point to its node's closest point. One that cannot be moved is still a
  /// bound.
  void improve(const SplineField<double> &spline, const std::vector<std::size_t> &nodes,
               std::vector<ClosestPoint> &projections) {
    parallel_for(nodes.size(), batch_size, [&](const std::size_t begin, const std::size_t end) {
      std::array<Vec3, batch_size> targets{};
      std::array<ClosestPoint, batch_size> moved{};
      for (std::size_t i = begin; i < end; ++i) {
        targets[i - begin] = grid.position(nodes[i]);
        moved[i - begin] = projections[i];
      }
      closest_zeros(spline, targets.data(), moved.data(), end - begin, grid.spacing(),
                    foot_precision);
      for (std::size_t i = begin; i < end; ++i) {
        const double distance = norm(targets[i - begin] - moved[i - begin].point);
        if (moved[i - begin].found() &&
            distance < values[nodes[i]] + distance_rounding * grid.spacing()) {
          projections[i] = moved[i - begin];
          values[nodes[i]] = distance;
        }
      }
    });
  }

  const SampleGrid &grid;
  double limit;
  std::vector<double> values;
  std::vector<std::size_t> rim; ///< The nodes with a neighbour of the other sign.
};

} // namespace

template <int spacedim>
Samples<spacedim> redistance(Samples<spacedim> level_set, const DistanceOrder order,
                             const double max_distance) {
  if (!(max_distance > 0))
    throw InvalidInput("The largest distance is not positive. Give a length, or leave it out.");
  const SampleGrid grid = to_grid(level_set);
  require_finite(grid);
  const double limit = std::min(max_distance, 2 * grid.domain().bounds.longest_side());
  for (unsigned int axis = 0; axis < spacedim && order == DistanceOrder::low; ++axis)
    if (const Vec3 &a = grid.steps[axis], &b = grid.steps[(axis + 1) % spacedim];
        std::abs(dot(a, b)) > largest_cosine * norm(a) * norm(b))
      throw InvalidInput("The samples' axes are not at right angles, as fast marching needs. Ask "
                         "for the high order.");
  const std::vector<double> distances = order == DistanceOrder::low
                                            ? Distances(grid, limit).by_marching()
                                            : Distances(grid, limit).by_closest_points();
  double *const values = &level_set.values(dealii::TableIndices<spacedim>());
  for (std::size_t i = 0; i < distances.size(); ++i)
    values[i] = std::copysign(std::min(distances[i], limit), values[i]);
  return level_set;
}

template Samples<2> redistance(Samples<2>, DistanceOrder, double);
template Samples<3> redistance(Samples<3>, DistanceOrder, double);

} // namespace ibim
