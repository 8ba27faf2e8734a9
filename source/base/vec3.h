#pragma once

#include "base/max_norm.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace ibim::internal {

/**
 * A point or a direction. In 2D its last entry is zero, so that one copy of the numerics serves
 * both dimensions; the public templates convert from and to deal.II's types.
 */
struct Vec3 : std::array<double, 3> {};

inline Vec3 operator+(const Vec3 &a, const Vec3 &b) {
  return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
}
inline Vec3 operator-(const Vec3 &a, const Vec3 &b) {
  return {{a[0] - b[0], a[1] - b[1], a[2] - b[2]}};
}
inline Vec3 operator*(const double s, const Vec3 &a) {
  return {{s * a[0], s * a[1], s * a[2]}};
}
inline double dot(const Vec3 &a, const Vec3 &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double norm_square(const Vec3 &a) {
  return dot(a, a);
}
inline double norm(const Vec3 &a) {
  return std::sqrt(dot(a, a));
}
inline double max_norm(const Vec3 &a) {
  return std::max({std::abs(a[0]), std::abs(a[1]), std::abs(a[2])});
}
inline Vec3 cross(const Vec3 &a, const Vec3 &b) {
  return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
}
inline bool is_finite(const Vec3 &a) {
  return std::isfinite(a[0] + a[1] + a[2]);
}

/// The axis along which a vector is longest.
inline unsigned int steepest_axis(const Vec3 &a) {
  return std::max_element(
             a.begin(), a.end(),
             [](const double x, const double y) { return std::abs(x) < std::abs(y); }) -
         a.begin();
}

/// Two unit vectors at right angles to the unit vector `n` and each other, with first x second = n.
/// If `n` is in the plane z = 0, so is the first.
inline std::array<Vec3, 2> tangents_of(const Vec3 &n) {
  constexpr double steep = 0.9; // Beyond this, n is too near the z axis to be crossed with it.
  const Vec3 across = std::abs(n[2]) < steep ? Vec3{{-n[1], n[0], 0}} : Vec3{{0, -n[2], n[1]}};
  const Vec3 first = (1 / norm(across)) * across;
  return {first, cross(n, first)};
}

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Stands in for zero where a formula has a limit there. Its square is still a normal number.
constexpr double near_zero = 1e-150;

/// The length of the unit circle, or the area of the unit sphere.
constexpr double full_angle(const unsigned int spacedim) {
  return (spacedim == 2 ? 2 : 4) * M_PI;
}

/// An axis-parallel box, empty until a point is included.
struct Box {
  Vec3 lower{{infinity, infinity, infinity}};
  Vec3 upper{{-infinity, -infinity, -infinity}};

  void include(const Vec3 &point) {
    for (unsigned int axis = 0; axis < 3; ++axis) {
      lower[axis] = std::min(lower[axis], point[axis]);
      upper[axis] = std::max(upper[axis], point[axis]);
    }
  }
  void include(const Box &other) {
    if (other.lower[0] <= other.upper[0]) {
      include(other.lower);
      include(other.upper);
    }
  }
  /// Larger by `margin` on each side, along the first `dim` axes.
  Box widened(const double margin, const unsigned int dim = 3) const {
    const Vec3 step{{margin, margin, dim == 3 ? margin : 0}};
    return {lower - step, upper + step};
  }

  Vec3 center() const { return 0.5 * (lower + upper); }
  Vec3 extent() const { return upper - lower; }
  double longest_side() const { return max_norm(extent()); }
  unsigned int longest_axis() const { return steepest_axis(extent()); }

  /// The largest magnitude of a coordinate, which sets the rounding of points in the box.
  double magnitude() const { return std::max(max_norm(lower), max_norm(upper)); }

  double distance_square(const Box &other) const {
    double sum = 0;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      const double gap =
          std::max({0., lower[axis] - other.upper[axis], other.lower[axis] - upper[axis]});
      sum += gap * gap;
    }
    return sum;
  }
};

} // namespace ibim::internal
