#include "geometry/domain.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "geometry/tuning.h"

namespace ibim::internal {
namespace {

std::array<Vec3, 3> edges_of(const unsigned int dim, const Box &box) {
  std::array<Vec3, 3> edges{};
  for (unsigned int axis = 0; axis < dim; ++axis) {
    edges[axis][axis] = box.upper[axis] - box.lower[axis];
    if (!(edges[axis][axis] > 0 && edges[axis][axis] < infinity))
      throw InvalidInput(concat("The box runs from ", box.lower[axis], " to ", box.upper[axis],
                                " in ", "xyz"[axis],
                                ". Give finite bounds, each lower one below its upper one."));
  }
  return edges;
}

} // namespace

Domain::Domain(const unsigned int dim, const Vec3 &origin, std::array<Vec3, 3> edges) : dim(dim) {
  for (unsigned int corner = 0; corner < 1U << dim; ++corner) {
    Vec3 point = origin;
    for (unsigned int axis = 0; axis < dim; ++axis)
      point = point + (corner >> axis & 1) * edges[axis];
    bounds.include(point);
  }
  anchor = bounds.lower;
  // Touching is judged to the precision of the closest points, and of the coordinates.
  slack = tuning::domain::slack_share * bounds.longest_side() + 8 * epsilon * bounds.magnitude();

  if (dim == 2)
    edges[2] = {{0, 0, 1}};
  for (unsigned int axis = 0; axis < dim; ++axis) {
    Vec3 normal = cross(edges[(axis + 1) % 3], edges[(axis + 2) % 3]);
    normal = std::copysign(1 / norm(normal), dot(normal, edges[axis])) * normal;
    const double width = dot(normal, edges[axis]);
    if (!(width > tuning::domain::least_width_share * norm(edges[axis])) ||
        !is_finite(origin + edges[axis]))
      throw InvalidInput("The region to search is flat or not finite. Give it a finite origin, and "
                         "independent axes with spacings that are not zero.");
    walls.push_back({-1 * normal, -dot(normal, origin)});
    walls.push_back({normal, dot(normal, origin) + width});
  }
}

Domain::Domain(const unsigned int dim, const Box &box)
    : Domain(dim, box.lower, edges_of(dim, box)) {}

Box checked_bounds(const std::vector<Vec3> &points, const unsigned int dim) {
  if (points.size() >> 31 != 0)
    throw ResourceLimit("There are more than 2^31 points. Give fewer.");
  Box bounds;
  for (const Vec3 &point : points) {
    if (!is_finite(point) || max_norm(point) > tuning::domain::largest_coordinate)
      throw InvalidInput(concat("The point ", point_text(point, dim),
                                " is not finite. Give finite coordinates, below 1e100."));
    bounds.include(point);
  }
  return bounds;
}

} // namespace ibim::internal
