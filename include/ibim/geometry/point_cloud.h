#pragma once

#include <ibim/geometry/geometry.h>

#include <vector>

namespace ibim {

/**
 * The surface through some points, or the curve in 2D, from overlapping least-squares fits of
 * degree six. The points need no order and no normals. They may be noisy, repeated, uneven, and on
 * several bodies. Closed bodies get outward normals, and one inside another is a cavity. An open
 * cloud ends at its outermost points, and solves take it as a screen.
 *
 * Two close sheets, as of a thin shell, are separated if the gap is at least the points' spacing
 * and six deviations of their noise. A warning says where that could not be done.
 *
 * Error estimates are for this shape. A result's warnings give the noise that was found.
 */
template <int spacedim>
class PointCloud : public Geometry<spacedim - 1, spacedim> {
public:
  /// @throws InvalidInput if a point is not finite, or they are too sparse to show a shape.
  explicit PointCloud(const std::vector<dealii::Point<spacedim>> &points);
};

} // namespace ibim
