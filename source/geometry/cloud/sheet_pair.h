#pragma once

#include "geometry/cloud/local_fit.h"

namespace ibim::internal {

/// Two sheets, one above the other, fitted to the points in a ball.
class SheetPair {
public:
  /// There is none unless most of the points lie on two such sheets, with few between them.
  static std::optional<SheetPair> fit(const std::vector<Vec3> &points,
                                      const std::vector<PointTree::Neighbor> &ball,
                                      unsigned int dim);

  /// The vector across the gap from the other sheet to a point on one of them. There is none if the
  /// point is on neither, as on a rim, or where the sheets have met.
  std::optional<Vec3> offset_of(const Vec3 &point) const;

  double gap = 0;     ///< The median.
  double noise = 0;   ///< The deviation of points from their sheet.
  double spacing = 0; ///< Of the points on one sheet.

private:
  /// Fits each sheet to its points, and measures the rest. Returns whether they determine both.
  bool refit(const std::vector<Vec3> &points, const std::vector<PointTree::Neighbor> &ball,
             const std::array<std::vector<PointTree::Neighbor>, 2> &members, unsigned int dim,
             unsigned int degree);

  /// Whether a point is over the part of the ball that both sheets have.
  bool is_over_both(const Vec3 &point) const;

  bool are_parallel_at(const Vec3 &point) const;

  std::array<LocalFit, 2> sheets{}; ///< The lower and the upper one. Both normals point up.
};

} // namespace ibim::internal
