#include <ibim/geometry/closest_point_map.h>
#include <ibim/geometry/sampled_distance.h>

#include <ibim/base/exceptions.h>

#include "base/batch.h"
#include "geometry/function/function_shapes.h"
#include "geometry/to_deal_ii.h"
#include "geometry/tuning.h"

namespace ibim {
namespace {
using namespace internal;

template <typename Map>
BatchMap as_batch_map(const Map &map) {
  return [map](const Vec3 *points, const std::size_t n, Vec3 *images) {
    std::transform(points, points + n, images, std::cref(map));
  };
}

class MapShape : public Shape {
public:
  /// Seeds are the closest points of those nodes of `probes` that are within a step of the shape.
  MapShape(const unsigned int dim, const Domain &domain, BatchMap shared_map,
           const GridFrame &probes, const bool is_sampled)
      : Shape({dim, domain}), map(std::move(shared_map)) {
    is_oriented = false;
    has_only_closest_points = true;
    is_tied_to_grid = is_sampled;
    const double step = probes.spacing();
    sample_spacing = is_sampled ? step : 0;
    for (std::size_t first = 0; first < probes.count(); first += tuning::seeds::values_per_task) {
      std::vector<Vec3> nodes(std::min(tuning::seeds::values_per_task, probes.count() - first));
      for (std::size_t i = 0; i < nodes.size(); ++i)
        nodes[i] = probes.position(first + i);
      std::vector<Vec3> images(nodes.size());
      map(nodes.data(), nodes.size(), images.data());
      for (std::size_t i = 0; i < nodes.size(); ++i)
        if (norm(images[i] - nodes[i]) < tuning::seeds::map_reach_in_cells * step &&
            domain.contains(images[i]))
          findings.seeds.push_back({{images[i], {}, 0, {0}}, step});
    }
    if (findings.seeds.empty())
      throw InvalidInput(
          "The closest point map has no value in the box. Give a box that holds the shape.");
  }

  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      double /*scale*/, double /*precision*/) const override {
    std::array<Vec3, batch_size> images;
    map(targets, n, images.data());
    for (std::size_t i = 0; i < n; ++i)
      projections[i] = is_finite(images[i])
                           ? ClosestPoint{images[i], {}, 0, {0}}
                           : ClosestPoint{projections[i].point, {}, not_a_number, {0}};
  }

private:
  BatchMap map;
};

/// The values of a cubic grid, by position. They are NaN beyond it.
class CubicGrid {
public:
  template <int spacedim>
  explicit CubicGrid(const Samples<spacedim> &samples)
      : grid(to_grid(samples)), h(samples.steps[0][0]) {
    constexpr double step_rounding = 1e-12; // Steps that were computed may differ by this share.
    for (unsigned int axis = 0; axis < spacedim; ++axis)
      if (!((samples.steps[axis] - h * dealii::Point<spacedim>::unit_vector(axis)).norm() <
            step_rounding * h))
        throw InvalidInput(
            "The samples' steps are not all one length, forward along the axes. Give a "
            "grid of squares or cubes, or use a SampledLevelSet.");
  }

  double operator()(const Vec3 &position) const {
    std::size_t sample = 0;
    for (unsigned int axis = 0; axis < grid.dim; ++axis) {
      const std::size_t size = grid.size[grid.dim - 1 - axis];
      const double index = (position[axis] - grid.origin[axis]) / h + 0.5;
      if (!(index > 0 && index < static_cast<double>(size)))
        return not_a_number;
      sample = sample * size + static_cast<std::size_t>(index);
    }
    return grid.values[sample];
  }

  SampleGrid grid;
  double h;
};

template <int spacedim, typename Callable>
std::shared_ptr<const Shape> from_callable(const unsigned int dim, const Callable &function,
                                           const dealii::BoundingBox<spacedim> &box) {
  if (!function)
    throw InvalidInput(
        "The closest point map is an empty std::function. Give it something to call.");
  const auto map = [function](const Vec3 &point) {
    return to_vec3<spacedim>(function(to_point<spacedim>(point)));
  };
  return shape_of_map(dim, as_batch_map(map), to_domain(box));
}

template <int spacedim>
std::shared_ptr<const Shape>
from_coordinates(const unsigned int dim, const std::array<Samples<spacedim>, spacedim> &samples) {
  const auto grids = std::make_shared<std::vector<CubicGrid>>(samples.begin(), samples.end());
  const SampleGrid &first = grids->front().grid;
  for (const CubicGrid &other : *grids)
    if (other.grid.size != first.size || other.grid.origin != first.origin ||
        other.grid.steps != first.steps)
      throw InvalidInput(
          "The coordinates of the closest points are on different grids. Give them on one.");
  const auto map = [grids](const Vec3 &position) {
    Vec3 point{};
    for (unsigned int axis = 0; axis < spacedim; ++axis)
      point[axis] = (*grids)[axis](position);
    return point;
  };
  return std::make_shared<MapShape>(dim, first.domain(), as_batch_map(map), first, true);
}

template <int spacedim>
std::shared_ptr<const Shape> from_distance(const Samples<spacedim> &samples,
                                           const DistanceOrder order) {
  const auto distance = std::make_shared<const CubicGrid>(samples);
  const auto map = [distance, order](const Vec3 &position) {
    const CubicGrid &d = *distance;
    Vec3 gradient{};
    for (unsigned int axis = 0; axis < spacedim; ++axis) {
      Vec3 step{};
      step[axis] = d.h;
      gradient[axis] = (d(position + step) - d(position - step)) / (2 * d.h);
      if (order == DistanceOrder::high)
        gradient[axis] +=
            (gradient[axis] - (d(position + 2 * step) - d(position - 2 * step)) / (4 * d.h)) / 3;
    }
    // Scaled to unit length, or a ridge of the distance would seem to be on the shape.
    const double slope = norm(gradient);
    return position - d(position) * (slope == 0 ? Vec3{{1, 0, 0}} : (1 / slope) * gradient);
  };
  return std::make_shared<MapShape>(spacedim - 1, distance->grid.domain(), as_batch_map(map),
                                    distance->grid, true);
}

} // namespace

std::shared_ptr<const Shape> internal::shape_of_map(const unsigned int dim, const BatchMap &map,
                                                    const Domain &domain) {
  const double step = domain.bounds.longest_side() /
                      (domain.dim == 2 ? tuning::seeds::map_cells_2d : tuning::seeds::map_cells_3d);
  GridFrame probes{domain.dim, {1, 1, 1}, domain.bounds.lower};
  for (unsigned int axis = 0; axis < domain.dim; ++axis) {
    probes.size[axis] = static_cast<std::size_t>(domain.bounds.extent()[axis] / step) + 2;
    probes.steps[axis][axis] = step;
  }
  return std::make_shared<MapShape>(dim, domain, map, probes, false);
}

template <int dim, int spacedim>
ClosestPointMap<dim, spacedim>::ClosestPointMap(const Callable &closest_point,
                                                const dealii::BoundingBox<spacedim> &box)
    : Geometry<dim, spacedim>(from_callable(dim, closest_point, box)) {}

template <int dim, int spacedim>
ClosestPointMap<dim, spacedim>::ClosestPointMap(
    const std::array<Samples<spacedim>, spacedim> &coordinates)
    : Geometry<dim, spacedim>(from_coordinates<spacedim>(dim, coordinates)) {}

template <int spacedim>
SampledDistance<spacedim>::SampledDistance(const Samples<spacedim> &distance,
                                           const DistanceOrder order)
    : Geometry<spacedim - 1, spacedim>(from_distance(distance, order)) {}

template class ClosestPointMap<1, 2>;
template class ClosestPointMap<1, 3>;
template class ClosestPointMap<2, 3>;
template class SampledDistance<2>;
template class SampledDistance<3>;

} // namespace ibim
