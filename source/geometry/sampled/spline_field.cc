#include "geometry/sampled/spline_field.h"

#include "base/machine.h"

#include <deal.II/lac/full_matrix.h>

namespace ibim::internal {
namespace {

/// The number of quintic B-splines that meet a cell, along each axis.
constexpr std::size_t support = 6;

/// A decaying solution is below 1e-23 after so many samples. It is cut off there, before it is
/// subnormal, which would be slow.
constexpr std::size_t decay_length = 64;

/// Enough to outweigh a task's overhead.
constexpr std::size_t lines_per_task = 256;

/**
 * Turns a line of samples, padded at both ends, into B-spline coefficients. The recursive filter
 * of Unser, Aldroubi and Eden gives one set that interpolates. To it is added the mix of the four
 * decaying solutions of the homogeneous problem for which two fifth differences vanish at each end.
 */
class Prefilter {
public:
  explicit Prefilter(const std::size_t length)
      : order(std::min<std::size_t>(5, length - 2 * spline_padding)), inverse(4, 4) {
    for (unsigned int mode = 0; mode < 4; ++mode) {
      for (std::size_t i = 0; i < length; ++i) {
        const std::size_t distance = mode < 2 ? i : length - 1 - i;
        modes[mode].push_back(distance < decay_length ? std::pow(poles[mode % 2], distance) : 0);
      }
      const std::array<double, 4> differences = end_differences(modes[mode]);
      for (unsigned int end = 0; end < 4; ++end)
        inverse(end, mode) = differences[end];
    }
    inverse.gauss_jordan();
  }

  void apply(std::vector<double> &line) const {
    for (const double pole : poles) {
      const double gain = (1 - pole) * (1 - pole);
      double carry = 0;
      for (double &entry : line)
        entry = carry = gain * entry + pole * carry;
      carry = 0;
      for (auto entry = line.rbegin(); entry != line.rend(); ++entry)
        *entry = carry = *entry + pole * carry;
    }
    const std::array<double, 4> differences = end_differences(line);
    for (unsigned int mode = 0; mode < 4; ++mode) {
      double amount = 0;
      for (unsigned int end = 0; end < 4; ++end)
        amount += inverse(mode, end) * differences[end];
      for (std::size_t i = 0; i < line.size(); ++i)
        line[i] -= amount * modes[mode][i];
    }
  }

private:
  std::array<double, 4> end_differences(const std::vector<double> &line) const {
    const std::size_t last = line.size() - 1 - order;
    const std::array<std::size_t, 4> starts{0, 1, last - 1, last};
    std::array<double, 4> differences{};
    double binomial = 1;
    for (std::size_t k = 0; k <= order; ++k) {
      for (unsigned int end = 0; end < 4; ++end)
        differences[end] += binomial * line[starts[end] + k];
      binomial *= -static_cast<double>(order - k) / static_cast<double>(k + 1);
    }
    return differences;
  }

  /// The roots of z^4 + 26 z^3 + 66 z^2 + 26 z + 1 inside the unit circle.
  static constexpr std::array<double, 2> poles{-0.43057534709997379, -0.043096288203264654};

  std::size_t order;
  std::array<std::vector<double>, 4> modes;
  dealii::FullMatrix<double> inverse;
};

template <typename Number>
void prefilter_lines(std::vector<Number> &coefficients, const std::size_t length,
                     const std::size_t stride) {
  const Prefilter prefilter(length);
  parallel_for(coefficients.size() / length, lines_per_task,
               [&](const std::size_t begin, const std::size_t end) {
                 std::vector<double> line(length);
                 for (std::size_t l = begin; l < end; ++l) {
                   Number *const first = &coefficients[l / stride * stride * length + l % stride];
                   for (std::size_t i = 0; i < length; ++i)
                     line[i] = first[i * stride];
                   prefilter.apply(line);
                   for (std::size_t i = 0; i < length; ++i)
                     first[i * stride] = line[i];
                 }
               });
}

using Weights = std::array<std::array<double, support>, 3>;

/// The six B-splines that meet a cell, and their first two derivatives, at `t` in the cell.
Weights b_splines(const double t) {
  // Row k holds the coefficients of t^(5-k), times 120.
  static constexpr std::array<std::array<double, support>, 6> powers{{{-1, 5, -10, 10, -5, 1},
                                                                      {5, -20, 30, -20, 5, 0},
                                                                      {-10, 20, 0, -20, 10, 0},
                                                                      {10, 20, -60, 20, 10, 0},
                                                                      {-5, -50, 0, 50, 5, 0},
                                                                      {1, 26, 66, 26, 1, 0}}};
  Weights weights{};
  for (const auto &row : powers)
    for (std::size_t i = 0; i < support; ++i) {
      weights[2][i] = weights[2][i] * t + 2 * weights[1][i];
      weights[1][i] = weights[1][i] * t + weights[0][i];
      weights[0][i] = weights[0][i] * t + row[i] * (1. / 120);
    }
  return weights;
}

} // namespace

template <typename Number>
std::size_t SplineField<Number>::capacity(const GridFrame &frame) {
  return (frame.size[0] + 2 * spline_padding) * (frame.size[1] + 2 * spline_padding) *
         (frame.dim == 3 ? frame.size[2] + 2 * spline_padding : 1);
}

template <typename Number>
SplineField<Number>::SplineField(Grid<Number> samples)
    : Field(samples.dim), origin(samples.origin), index_gradients(inverse_rows(samples.steps, dim)),
      size(samples.size), coefficients(std::move(samples.values)) {
  for (unsigned int axis = 0; axis < dim; ++axis)
    size[axis] += 2 * spline_padding;
  coefficients.resize(size[0] * size[1] * size[2]);
  for (std::size_t sample = samples.count(); sample > 0;) {
    Number *const from = &coefficients[sample -= samples.size[0]];
    const auto [i, j, k] = samples.indices(sample);
    const std::size_t row = j + spline_padding + (dim == 3 ? (k + spline_padding) * size[1] : 0);
    std::copy_n(from, samples.size[0], &coefficients[row * size[0] + spline_padding]);
    std::fill_n(from, samples.size[0], 0);
  }

  std::size_t stride = 1;
  for (unsigned int axis = 0; axis < dim; stride *= size[axis++])
    prefilter_lines(coefficients, size[axis], stride);
}

template <typename Number>
Jet SplineField<Number>::jet_at_index(const Vec3 &index) const {
  std::array<Weights, 3> weights{};
  weights[2][0][0] = 1;
  std::array<std::size_t, 3> cell{};
  for (unsigned int axis = 0; axis < dim; ++axis) {
    const double lower = std::min(index[axis] > 0 ? std::floor(index[axis]) : 0.,
                                  static_cast<double>(size[axis] - support));
    cell[axis] = static_cast<std::size_t>(lower);
    weights[axis] = b_splines(index[axis] - lower);
  }

  // The slow axes are summed first, so that the innermost loops run along memory.
  // sums[b][c] has b derivatives along the second axis, and c along the third.
  std::array<Weights, 3> sums{};
  for (std::size_t k = 0; k < (dim == 3 ? support : 1); ++k) {
    Weights plane{};
    for (std::size_t j = 0; j < support; ++j) {
      const Number *const row =
          &coefficients[((cell[2] + k) * size[1] + cell[1] + j) * size[0] + cell[0]];
      for (unsigned int b = 0; b < 3; ++b)
        for (std::size_t i = 0; i < support; ++i)
          plane[b][i] += weights[1][b][j] * row[i];
    }
    for (unsigned int b = 0; b < 3; ++b)
      for (unsigned int c = 0; b + c < 3; ++c)
        for (std::size_t i = 0; i < support; ++i)
          sums[b][c][i] += weights[2][c][k] * plane[b][i];
  }
  const auto derivative = [&](const unsigned int a, const unsigned int b, const unsigned int c) {
    double sum = 0;
    for (std::size_t i = 0; i < support; ++i)
      sum += weights[0][a][i] * sums[b][c][i];
    return sum;
  };
  return jet_from(derivative);
}

template <typename Number>
void SplineField<Number>::evaluate(const Points &points, const std::size_t n, double /*scale*/,
                                   Jets &jets) const {
  for (std::size_t i = 0; i < n; ++i) {
    const Vec3 offset = point_at(points, i) - origin;
    const Vec3 index{{dot(index_gradients[0], offset), dot(index_gradients[1], offset),
                      dot(index_gradients[2], offset)}};
    jet_at_index(index).in_space(index_gradients).store(jets, i);
  }
}

template class SplineField<float>;
template class SplineField<double>;

} // namespace ibim::internal
