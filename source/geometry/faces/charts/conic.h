#pragma once

#include <array>
#include <complex>
#include <vector>

namespace ibim::internal {

/// A point of a profile's plane. Its real part is the radius, and its imaginary part the height.
using ProfilePoint = std::complex<double>;

/// The arc `center + even C(u) + odd S(u)` of a conic, whose axes are those of the plane.
struct ConicArc {
  /// C and S are cos and sin; cosh and sinh; or u^2 and u. A line is a parabola with no even part.
  enum class Kind { ellipse, hyperbola, parabola };

  /// The point and its first two derivatives.
  std::array<ProfilePoint, 3> at(double u) const;

  /// Inverts that near the arc. Of an ellipse's angles it gives the one nearest to `near`.
  double parameter_of(ProfilePoint point, double near) const;

  bool is_straight() const { return even == 0.; }

  Kind kind = Kind::parabola;
  ProfilePoint center;
  ProfilePoint even;
  ProfilePoint odd;
  double first_u = 0;
  double last_u = 0;
};

/// The polynomial `value + sum of (slopes[k] d[k] + squares[k] d[k]^2)`, in the offset d from
/// `origin`.
struct Conic {
  /// Where the derivative vanishes along each axis that has a square.
  ProfilePoint center() const;

  /// The same polynomial about another point.
  Conic about(ProfilePoint point) const;

  /// Arcs that cover its zero set within a disk, and cross no singular point. Its origin must be
  /// its center().
  std::vector<ConicArc> arcs(ProfilePoint disk_center, double disk_radius) const;

  ProfilePoint origin;
  double value = 0;
  std::array<double, 2> slopes{};
  std::array<double, 2> squares{};
};

/// The parts of an arc on which the radius is not negative.
std::vector<ConicArc> with_positive_radius(const ConicArc &arc);

} // namespace ibim::internal
