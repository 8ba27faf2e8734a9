#pragma once

#include "geometry/faces/charts/chart.h"
#include "geometry/faces/charts/conic.h"

namespace ibim::internal {

/**
 * Carries a plane with coordinates r and h through space, as a parameter v changes. It either turns
 * it, to `origin + r (cos(v) axes[0] + sin(v) axes[1]) + h axes[2]`, or slides it, to `origin + r
 * axes[0] + v axes[1] + h axes[2]`.
 */
struct Motion {
  /// The directions in which r and v grow. If it turns, the second is to be multiplied by r.
  std::array<Vec3, 2> directions(double v) const;

  Vec3 place(ProfilePoint point, double v) const;

  /// Inverts place().
  std::pair<ProfilePoint, double> coordinates(const Vec3 &point) const;

  bool turns = false;
  Vec3 origin{};
  std::array<Vec3, 3>
      axes{}; ///< At right angles. The first two differ in length if it turns along ellipses.
};

/// The surface that an arc sweeps out in a motion. Planes, cylinders, cones, spheres, ellipsoids
/// and tori are such. Its map is explicit, and is smooth up to a cone's tip.
class SweptChart : public Chart {
public:
  /// @param outwards Along the normal at the chart's middle.
  SweptChart(const Motion &motion, const ConicArc &arc, double first_v, double last_v,
             const Vec3 &outwards);

  bool map(const ChartPoint *at, std::size_t n, ClosestPoint *points,
           double *jacobians) const override;
  std::optional<Location> locate(const Vec3 &point, double tolerance) const override;

  /// Equal parts of it, so many along u and along v.
  std::vector<SweptChart> parts(std::array<unsigned int, 2> counts) const;

  /// The fewest parts in which it is worth trying to fit a series.
  std::vector<SweptChart> first_parts() const;

  /// The places on its sides where the arc meets the axis at a slant.
  std::vector<Vec3> tips() const;

  Box bounds; ///< Holds it.

private:
  ChartPoint parameters(const ChartPoint &at) const;
  void measure();

  Motion motion;
  ConicArc arc;
  double first_v;
  double last_v;
  double orientation = 1; ///< The normal is this times that of u and v.
};

} // namespace ibim::internal
