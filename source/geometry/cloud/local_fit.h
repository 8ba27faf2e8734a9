#pragma once

#include "base/point_tree.h"
#include "base/span.h"
#include "geometry/jet.h"

#include <optional>

namespace ibim::internal {

/// A polynomial height over a tangent plane, or line, fitted to the points in a ball.
struct LocalFit {
  static constexpr unsigned int max_degree = 6;

  static constexpr std::size_t n_terms(const unsigned int dim, const unsigned int degree) {
    return dim == 2 ? degree + 1 : (degree + 1) * (degree + 2) / 2;
  }

  /// How far `point` is above the fit.
  Jet height(const Vec3 &point) const;

  /// How far it is beyond the convex hull of the points, along the plane. Negative within.
  double excess(const Vec3 &point) const;

  /// The distance between its points, if they were on a square grid.
  double spacing() const { return dim == 3 ? std::sqrt(measure_per_point) : measure_per_point; }

  /// Its noise in those spacings.
  double thickness() const { return noise / spacing(); }

  /// Makes the normal point the other way.
  void reverse();

  unsigned int dim;
  unsigned int degree;
  Vec3 center;
  double radius;
  std::array<Vec3, 3> axes; ///< Two tangents and the normal.

  /// Of u^i v^j, by j and then i. Both they and the height are in radii.
  std::array<double, (max_degree + 1) * (max_degree + 2) / 2> coefficients;

  /// For each side of the hull: its outward normal in u and v, and its distance from the centre.
  std::vector<std::array<float, 3>> hull;

  double noise; ///< The deviation of the points from it, as a length.

  /// How poor it is: the noise over the radius, times the factor by which the fit is less certain
  /// between the points than one of them is.
  double misfit;

  double measure_per_point; ///< The area or length that each of its points stands for.

  /// If another sheet passes through its ball: across the narrowest gap, from that sheet to this.
  std::optional<Vec3> sheet_offset;
};

/// The least-squares fit to some points, in order of their distance from the first. There is none
/// if they do not determine it, as when they are on a few lines.
std::optional<LocalFit> fit_locally(const std::vector<Vec3> &points,
                                    Span<PointTree::Neighbor> neighbors, unsigned int dim,
                                    unsigned int degree);

} // namespace ibim::internal
