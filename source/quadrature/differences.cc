#include "quadrature/differences.h"

#include "base/batch.h"
#include "geometry/tuning.h"

namespace ibim::internal {
namespace {

/// P at two nodes back, one back, one on and two on along an axis, less P at the node itself.
using Stencil = std::array<Vec3, 4>;
constexpr std::array<double, 4> offsets{-2, -1, 1, 2};

/// The rows of the transpose of P'.
using Matrix = std::array<Vec3, 3>;

/// The derivative along `axis`, times the spacing.
Vec3 derivative(const Jacobian scheme, const Stencil &p, const unsigned int axis) {
  switch (scheme) {
  case Jacobian::central: return 0.5 * (p[2] - p[1]);
  case Jacobian::third_order: return (1. / 6) * (6 * p[2] - 2 * p[1] - p[3]);
  case Jacobian::one_sided:
    // Towards the side on which this axis's own coordinate of P is smoother.
    return std::abs(p[3][axis] - 2 * p[2][axis]) <= std::abs(p[0][axis] - 2 * p[1][axis])
               ? 2 * p[2] - 0.5 * p[3]
               : 0.5 * p[0] - 2 * p[1];
  default: return (1. / 12) * (8 * (p[2] - p[1]) - (p[3] - p[0]));
  }
}

/// The trace for a curve, the sum of the principal 2 x 2 minors for a surface. Both equal the
/// product of the singular values, but are polynomial in P', so errors across a kink cancel.
double invariant(const Matrix &m, const unsigned int dim) {
  if (dim == 1)
    return m[0][0] + m[1][1] + m[2][2];
  return m[0][0] * m[1][1] - m[0][1] * m[1][0] + m[0][0] * m[2][2] - m[0][2] * m[2][0] +
         m[1][1] * m[2][2] - m[1][2] * m[2][1];
}

/// The product of the `dim` largest singular values.
double singular_product(const Matrix &m, const unsigned int dim) {
  // Their squares are the roots of s^3 - a s^2 + b s - c. From outside them all, Newton's method
  // moves steadily to the largest or to the least.
  const double a = norm_square(m[0]) + norm_square(m[1]) + norm_square(m[2]);
  const double b = norm_square(cross(m[0], m[1])) + norm_square(cross(m[0], m[2])) +
                   norm_square(cross(m[1], m[2]));
  const double c = std::pow(dot(m[0], cross(m[1], m[2])), 2);
  double s = dim == 1 ? a : 0;
  constexpr unsigned int max_iterations = 50; // At a double root each gains only one bit.
  for (unsigned int iteration = 0; iteration < max_iterations; ++iteration) {
    const double step = (((s - a) * s + b) * s - c) / ((3 * s - 2 * a) * s + b);
    if (!((dim == 1 ? step : -step) > epsilon * s))
      break;
    s -= step;
  }
  return std::sqrt(dim == 1 ? s : std::max(b - s * (a - s), 0.));
}

} // namespace

void difference_jacobians(const Shape &shape, const Jacobian scheme, const double spacing,
                          const Vec3 *positions, const ClosestPoint *projections,
                          const std::size_t n, double *jacobians) {
  std::array<Matrix, batch_size> matrices{};
  for (unsigned int axis = 0; axis < shape.spacedim(); ++axis) {
    std::array<Stencil, batch_size> stencils{};
    for (unsigned int k = 0; k < offsets.size(); ++k) {
      if ((scheme == Jacobian::central && (k == 0 || k == 3)) ||
          (scheme == Jacobian::third_order && k == 0))
        continue;
      std::array<Vec3, batch_size> targets{};
      std::array<ClosestPoint, batch_size> moved{};
      for (std::size_t i = 0; i < n; ++i) {
        targets[i] = positions[i];
        targets[i][axis] += offsets[k] * spacing;
        moved[i] = projections[i];
      }
      shape.closest_points(targets.data(), moved.data(), n, 2 * spacing,
                           tuning::newton::full_precision);
      for (std::size_t i = 0; i < n; ++i)
        stencils[i][k] = (moved[i].found() ? 1 / spacing : not_a_number) *
                         (moved[i].point - projections[i].point);
    }
    for (std::size_t i = 0; i < n; ++i)
      matrices[i][axis] = derivative(scheme, stencils[i], axis);
  }
  for (std::size_t i = 0; i < n; ++i)
    jacobians[i] = scheme == Jacobian::invariants ? invariant(matrices[i], shape.dim)
                                                  : singular_product(matrices[i], shape.dim);
}

} // namespace ibim::internal
