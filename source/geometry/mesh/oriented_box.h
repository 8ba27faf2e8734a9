#pragma once

#include "geometry/mesh/triangle.h"

namespace ibim::internal {

/// The points `origin + t * direction`, for t from 0 to `length`.
class Ray {
public:
  Ray(const Vec3 &origin, const Vec3 &direction, const double length = infinity)
      : origin(origin), direction(direction), length(length) {
    for (unsigned int axis = 0; axis < 3; ++axis)
      rates[axis] = 1 / (direction[axis] == 0 ? near_zero : direction[axis]);
  }

  bool meets(const Box &box) const {
    double first = 0;
    double last = length;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      const double a = rates[axis] * (box.lower[axis] - origin[axis]);
      const double b = rates[axis] * (box.upper[axis] - origin[axis]);
      first = std::max(first, std::min(a, b));
      last = std::min(last, std::max(a, b));
    }
    return first <= last;
  }

  const Vec3 origin;
  const Vec3 direction;
  const double length;

private:
  Vec3 rates{};
};

/// A box along any three axes that are at right angles.
class OrientedBox {
public:
  explicit OrientedBox(const Box &box) : local(box) {}

  /// Empty, and along the longest side and the normal of a facet.
  explicit OrientedBox(const Facet &facet);

  void include(const Vec3 &point) { local.include(to_local(point)); }

  /// True if they are within `reach` of each other, and seldom else.
  bool is_near(const OrientedBox &other, double reach) const;
  bool is_near(const Vec3 &point, double reach) const;
  bool is_near(const Ray &ray, double reach) const;

private:
  Vec3 to_local(const Vec3 &vector) const {
    return {{dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)}};
  }

  std::array<Vec3, 3> axes{{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
  Box local;
};

} // namespace ibim::internal
