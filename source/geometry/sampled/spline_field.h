#pragma once

#include "geometry/jet.h"
#include "geometry/sample_grid.h"

#include <vector>

namespace ibim::internal {

/**
 * The quintic spline through some samples. It has four continuous derivatives, so curvature is
 * smooth. Its end conditions reproduce polynomials of degree four, and it continues beyond the
 * samples as the polynomial of the last cell.
 */
template <typename Number>
class SplineField : public Field {
public:
  /// The coefficients take the samples' memory, if that has the capacity().
  explicit SplineField(Grid<Number> samples);

  static std::size_t capacity(const GridFrame &frame);

  void evaluate(const Points &points, std::size_t n, double scale, Jets &jets) const override;

private:
  Jet jet_in_index_space(const Vec3 &position) const;

  Vec3 origin;
  std::array<Vec3, 3> index_gradients; ///< The rows of the inverse of the grid's steps.
  std::array<std::size_t, 3> size;     ///< Of the coefficients: two more than samples at each end.
  std::vector<Number> coefficients;
};

} // namespace ibim::internal
