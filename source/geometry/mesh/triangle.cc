#include "geometry/mesh/triangle.h"

#include <optional>

namespace ibim::internal {

Vec3 Facet::closest_point(const Vec3 &target) const {
  const Vec3 up = normal();
  std::optional<Vec3> best;
  for (unsigned int k = 0; k < 3; ++k) {
    const Vec3 edge = side(k);
    const Vec3 offset = target - (*this)[k];
    if (dot(cross(edge, offset), up) < 0) {
      const Vec3 point =
          (*this)[k] + std::clamp(dot(offset, edge) / norm_square(edge), 0., 1.) * edge;
      best = best && norm_square(*best - target) < norm_square(point - target) ? best : point;
    }
  }
  return best.value_or(target - dot(target - (*this)[0], up) * up);
}

} // namespace ibim::internal
