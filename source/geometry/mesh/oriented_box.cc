#include "geometry/mesh/oriented_box.h"

namespace ibim::internal {

OrientedBox::OrientedBox(const Facet &facet) {
  const Vec3 side = facet.longest_side();
  if (!(norm(side) > 0))
    return;
  axes[0] = (1 / norm(side)) * side;
  // The normal of a sliver is not accurate, so it only chooses among the directions across it.
  const auto [u, v] = tangents_of(axes[0]);
  const double angle = std::atan2(dot(facet.area(), v), dot(facet.area(), u));
  axes[1] = std::cos(angle) * u + std::sin(angle) * v;
  axes[2] = cross(axes[0], axes[1]);
}

bool OrientedBox::is_near(const OrientedBox &other, const double reach) const {
  const auto center_of = [](const OrientedBox &box) {
    const Vec3 center = box.local.center();
    return center[0] * box.axes[0] + center[1] * box.axes[1] + center[2] * box.axes[2];
  };
  const Vec3 offset = center_of(other) - center_of(*this);
  const auto separates = [&](const Vec3 &direction) {
    double span = 0;
    for (const OrientedBox *box : {this, &other})
      for (unsigned int k = 0; k < 3; ++k)
        span += std::abs(dot(box->axes[k], direction)) * box->local.extent()[k];
    return std::abs(dot(offset, direction)) > span / 2 + reach;
  };
  // Of the nine further directions that may part two boxes, long ones need that across both.
  return std::none_of(axes.begin(), axes.end(), separates) &&
         std::none_of(other.axes.begin(), other.axes.end(), separates) &&
         !separates(cross(axes[0], other.axes[0]));
}

bool OrientedBox::is_near(const Vec3 &point, const double reach) const {
  const Vec3 place = to_local(point);
  return local.distance_square({place, place}) <= reach * reach;
}

bool OrientedBox::is_near(const Ray &ray, const double reach) const {
  return Ray{to_local(ray.origin), to_local(ray.direction), ray.length}.meets(local.widened(reach));
}

} // namespace ibim::internal
