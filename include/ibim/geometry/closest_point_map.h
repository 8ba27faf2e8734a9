#pragma once

#include <ibim/geometry/geometry.h>
#include <ibim/geometry/samples.h>

#include <functional>

namespace ibim {

/**
 * A curve or a surface, with or without a boundary, of which only the closest point map P is known.
 * It can be integrated over, but has no normals, curvatures or inside.
 *
 * Its weights come from differences of P, so integrals converge at fourth order, and at third if
 * there is a boundary. For that P must be continuous in the tube and two cells beyond.
 */
template <int dim, int spacedim = dim + 1>
class ClosestPointMap : public Geometry<dim, spacedim> {
public:
  using Callable = std::function<dealii::Point<spacedim>(const dealii::Point<spacedim> &)>;

  /// The function is copied, and is called from several threads. Components are looked for from a
  /// grid of 48 cells along the box (256 in 2D): one within two of those of another may be missed.
  ClosestPointMap(const Callable &closest_point, const dealii::BoundingBox<spacedim> &box);

  /**
   * From each coordinate of P on one grid of squares or cubes, as closest point methods hold it.
   * The values may be NaN outside a band. Only this grid can be used, so there is no estimate:
   * make an ImplicitSurfaceQuadrature, and integrate on that.
   */
  explicit ClosestPointMap(const std::array<Samples<spacedim>, spacedim> &coordinates);
};

} // namespace ibim
