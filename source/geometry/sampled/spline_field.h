#pragma once

#include "geometry/jet.h"
#include "geometry/sample_grid.h"

#include <vector>

namespace ibim::internal {

/// The quintic B-splines that meet a grid are centred up to this many samples beyond each end.
constexpr std::size_t spline_padding = 2;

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

  /// At a point whose coordinates count samples, with derivatives by those coordinates.
  Jet jet_at_index(const Vec3 &index) const;

  /// Adds a multiple of the B-spline around the sample with these indices.
  void add_b_spline(const std::array<std::size_t, 3> &index, const Number amount) {
    const std::size_t plane = dim == 3 ? index[2] + spline_padding : 0;
    coefficients[(plane * size[1] + index[1] + spline_padding) * size[0] + index[0] +
                 spline_padding] += amount;
  }

  /// Adds `amount(sample)` times the B-spline around each sample. Those sum to one, so where the
  /// amount is constant it is the spline's change. Beyond the grid the amount is the border's.
  template <typename Amount>
  void add_b_splines(const Amount &amount) {
    const auto sample_index = [&](const std::size_t index, const unsigned int axis) {
      return axis < dim ? std::clamp(index, spline_padding, size[axis] - 1 - spline_padding) -
                              spline_padding
                        : 0;
    };
    Number *coefficient = coefficients.data();
    for (std::size_t k = 0; k < size[2]; ++k)
      for (std::size_t j = 0; j < size[1]; ++j) {
        const std::size_t row =
            sample_index(k, 2) * (size[1] - 2 * spline_padding) + sample_index(j, 1);
        for (std::size_t i = 0; i < size[0]; ++i)
          *coefficient++ += amount(row * (size[0] - 2 * spline_padding) + sample_index(i, 0));
      }
  }

private:
  Vec3 origin;
  std::array<Vec3, 3> index_gradients; ///< The rows of the inverse of the grid's steps.
  std::array<std::size_t, 3> size;     ///< Of the coefficients: two more than samples at each end.
  std::vector<Number> coefficients;
};

} // namespace ibim::internal
