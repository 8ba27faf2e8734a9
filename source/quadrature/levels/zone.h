#pragma once

#include "base/grid_index.h"
#include "base/vec3.h"

#include <vector>

namespace ibim::internal {

/**
 * A smooth function that is one near some points and zero away from them: one minus the product,
 * over some balls, of one minus erfc((r - radius) / width) / 2. (doc/method_levels.md, eq. 30)
 */
class Zone {
public:
  struct Ball {
    Vec3 center;
    double radius;
    double width;
    double cutoff; ///< So many widths from the radius, the step is taken for exactly 0 or 1.

    // The zone sets these.
    double least_step = 0; ///< At the cutoff.
    double largest_radius = 0;

    double support() const { return radius + cutoff * width; }
  };

  /// Takes as few of the balls as do for all: the rest have their centres well covered.
  Zone(std::vector<Ball> wanted, unsigned int spacedim);

  double operator()(const Vec3 &point) const;

  /// False if it is zero throughout the box.
  bool touches(const Box &box) const;

  /// About the measure of a flat shape of this dimension, through the centres, on which it is not
  /// zero, and of that on which it is one.
  std::array<double, 2> measures(unsigned int dim) const;

private:
  /// Widens a ball by at most one width, if that gives the centre of another this share of its
  /// depth.
  bool grow_over(const Ball &wanted, double share);

  const std::vector<std::uint32_t> &balls_near(const Vec3 &point) const;

  /// Minus the logarithm of what the balls leave of one at a point, if their steps were Gaussians.
  double depth_at(const Vec3 &point) const;

  std::vector<Ball> balls;
  double bin_size = 0;
  GridIndexMap<std::vector<std::uint32_t>> bins; ///< Each has all balls that may reach into it.
};

} // namespace ibim::internal
