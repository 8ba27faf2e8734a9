#pragma once

#include <deal.II/base/point.h>

namespace ibim {

/// A point of a curve or a surface, with the local geometry there.
template <int spacedim>
struct SurfacePoint {
  dealii::Point<spacedim> point;
  /// The unit normal, from inside to outside. Zero on a curve in 3D and on a ClosestPointMap.
  dealii::Tensor<1, spacedim> normal;
  /// The sum of the principal curvatures: 1 on the unit circle, 2 on the unit sphere. Never
  /// negative on a curve in 3D; not known, and zero, on a ClosestPointMap.
  double curvature = 0;
  /// The product of a surface's two principal curvatures. Zero on a curve.
  double gaussian_curvature = 0;
};

} // namespace ibim
