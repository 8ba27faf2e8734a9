#pragma once

#include "base/vec3.h"

namespace ibim::internal {

/// A point of a shape, with the local geometry there.
struct ClosestPoint {
  Vec3 point;
  /// For a curve in 3D its tangent; zero for a closest point map with no derivatives.
  Vec3 normal;
  /// The sum of the principal curvatures; NaN if no closest point was found.
  double curvature;
  union {
    double gaussian_curvature; ///< On a surface: their product.
    double parameter;          ///< On a curve, which has no such product: the shape's own to use.
  };

  bool found() const { return !std::isnan(curvature); }
};

/// The least and the greatest principal curvature on a shape of this dimension. A curve's are its
/// own and zero.
inline std::pair<double, double> principal_curvatures(const ClosestPoint &at,
                                                      const unsigned int dim) {
  const double mean = at.curvature / 2;
  const double spread =
      std::sqrt(std::max(mean * mean - (dim == 2 ? at.gaussian_curvature : 0), 0.));
  return {mean - spread, mean + spread};
}

inline double sharpest_curvature(const ClosestPoint &at, const unsigned int dim) {
  const auto [least, greatest] = principal_curvatures(at, dim);
  return std::max(std::abs(least), std::abs(greatest));
}

/// A point from which the shape can be explored, and the size of the cell that it stands for.
struct Seed {
  ClosestPoint projection;
  double size;
};

} // namespace ibim::internal
