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

/// A point from which the shape can be explored, and the size of the cell that it stands for.
struct Seed {
  ClosestPoint projection;
  double size;
};

} // namespace ibim::internal
