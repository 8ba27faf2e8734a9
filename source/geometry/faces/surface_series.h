#pragma once

#include "geometry/faces/series.h"

#include <optional>

namespace ibim::internal {

/// A Chebyshev series on the square of u and v from -1 to 1.
class SurfaceSeries {
public:
  /// The points along each side that it is fitted to. A quadric on a third of a circle then
  /// converges to rounding.
  static constexpr std::size_t n_points = 24;

  /// Through values at the chebyshev_points(), with v running fastest. If they are just one row, it
  /// does not depend on u. The size of its last terms is taken for its noise, within the given
  /// limits, and the terms below that are left out.
  SurfaceSeries(const std::vector<double> &values, double least_noise, double most_noise);

  struct Jet {
    double value;
    double by_u;
    double by_v;
  };

  Jet operator()(double u, double v) const;

  Series along_v(double u) const;
  Series along_u(double v) const;
  SurfaceSeries by_v() const;
  SurfaceSeries transposed() const;

  /// Divided by the distance to each side u = -1 or 1, as often as it vanishes all along that. It
  /// does so at a pole that a cut passes through, and the quotient has the same signs but no saddle
  /// there.
  SurfaceSeries deflated() const;

  /// Along u and along v: whether its terms fail to fall to the noise.
  std::array<bool, 2> unresolved() const {
    return {n_u + spare_terms > n_points, n_v + spare_terms > n_points};
  }

  bool depends_on_u() const { return n_u > 1; }
  bool depends_on_v() const { return n_v > 1; }

  /// A bound on the sum of its two derivatives' magnitudes.
  double steepest_slope() const;

  /// If it is a multiple of another to within their noise: the factor.
  std::optional<double> ratio_to(const SurfaceSeries &other) const;

  /// The bend of this series minus `factor` times another.
  double bend_of_difference(double factor, const SurfaceSeries &other) const;

  /// Within r of any point along both axes, it is within this times r^2 / 2 of its tangent plane
  /// there.
  double bend = 0;

  double noise = 0; ///< Of a coefficient.
  double zero = 0;  ///< A value within this has no sign.

private:
  SurfaceSeries() = default;

  std::size_t n_u = 1;
  std::size_t n_v = 1;
  std::array<std::array<double, n_points>, n_points> c{}; ///< By the degree in u, then in v.
};

} // namespace ibim::internal
