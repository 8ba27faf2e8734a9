#pragma once

#include "geometry/cloud/close_sheets.h"
#include "geometry/cloud/local_fit.h"

namespace ibim::internal {

/// Two and a half times the unknowns of a fit. With fewer, random points often leave it loose.
constexpr std::size_t fewest_points(const unsigned int dim, const unsigned int degree) {
  return LocalFit::n_terms(dim, degree) * 5 / 2;
}

/// Chooses the size and the degree of a cloud's fits. Each takes the points of one sheet.
class Fitter {
public:
  /// Finds the usual number of points: the one that leaves the least misfit in most of the cloud.
  Fitter(const PointTree &tree, const CloseSheets &sheets, unsigned int dim);

  struct Choice {
    std::optional<LocalFit> fit;
    ThickSpot spot; ///< The greater radius and thickness of that fit and the usual one.
  };

  /// The usual fit around a point, if that is good. Where the shape is sharper than elsewhere it
  /// has fewer points, and then a lower degree. Where the points lie on a few lines it has more.
  Choice best_fit(std::uint32_t center) const;

  /// Whether the points nearest to one are all about as far, as when it is off the shape.
  bool is_off_shape(std::uint32_t point) const;

private:
  /// The `n` points of its own sheet that are nearest to one, in order of their distance.
  std::vector<PointTree::Neighbor> nearest(std::uint32_t center, std::size_t n) const;

  std::optional<Vec3> sheet_offset(std::uint32_t center, double radius) const;

  const PointTree &tree;
  const CloseSheets &sheets;
  unsigned int dim;
  std::size_t n_usual = 0;
  double usual_misfit = infinity;
};

} // namespace ibim::internal
