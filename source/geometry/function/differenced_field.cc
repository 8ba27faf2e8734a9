#include "geometry/function/differenced_field.h"

#include "base/aligned_array.h"
#include "geometry/tuning.h"

namespace ibim::internal {
namespace {

/// Of the first and of the second derivative, by the number of steps from the middle.
constexpr std::array<double, 4> slope_weights{4. / 5, -1. / 5, 4. / 105, -1. / 280};
constexpr std::array<double, 4> bend_weights{8. / 5, -1. / 5, 8. / 315, -1. / 560};

/// The middle, and then for each pair of axes the points ahead and behind in turn.
std::vector<Vec3> difference_stencil(const unsigned int dim, const double step) {
  std::vector<Vec3> offsets{{}};
  for (const auto &[a, b] : Jets::pairs)
    for (unsigned int k = 1; k <= slope_weights.size() && b < dim; ++k) {
      Vec3 offset{};
      offset[a] = offset[b] = k * step;
      offsets.insert(offsets.end(), {offset, -1 * offset});
    }
  return offsets;
}

} // namespace

void DifferencedField::evaluate(const Points &points, const std::size_t n, const double scale,
                                Jets &jets) const {
  // As a power of two, the step is added to the coordinates almost without rounding.
  const double step =
      std::exp2(std::floor(std::log2(scale / tuning::newton::difference_steps_per_scale)));
  const std::vector<Vec3> stencil = difference_stencil(dim, step);
  const std::size_t n_values = stencil.size() * n;
  const AlignedArray<double> coordinates(dim * n_values);
  double *next = coordinates.data();
  for (unsigned int axis = 0; axis < dim; ++axis)
    for (const Vec3 &offset : stencil)
      next = std::transform(points[axis].begin(), points[axis].begin() + n, next,
                            [shift = offset[axis]](const double x) { return x + shift; });
  const AlignedArray<double> values(n_values);
  function(coordinates.data(), n_values, values.data());

  jets = {};
  const double *const middle = values.data();
  std::copy_n(middle, n, jets.value().begin());
  const double *row = middle + n;
  for (unsigned int pair = 0; pair < Jets::pairs.size(); ++pair) {
    const auto [a, b] = Jets::pairs[pair];
    if (b >= dim)
      continue;
    Column slope{};
    Column bend{};
    for (unsigned int k = 0; k < slope_weights.size(); ++k, row += 2 * n)
      for (std::size_t i = 0; i < n; ++i) {
        slope[i] += slope_weights[k] / step * (row[i] - row[n + i]);
        bend[i] +=
            bend_weights[k] / (step * step) * (row[i] - middle[i] + (row[n + i] - middle[i]));
      }
    if (a == b)
      jets.gradient(a) = slope;
    // Along a diagonal the second derivative is f_aa + 2 f_ab + f_bb.
    for (std::size_t i = 0; i < n && a != b; ++i)
      bend[i] = (bend[i] - jets.hessian(a)[i] - jets.hessian(b)[i]) / 2;
    jets.hessian(pair) = bend;
  }
}

} // namespace ibim::internal
