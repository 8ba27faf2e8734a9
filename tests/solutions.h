#pragma once

// Checks of a Laplace solution against an exact one.

#include "expectations.h"

#include <ibim/ibim.h>

#include "shapes.h"

namespace ibim::test {

/// Points on one side of a shape, along the normal through the closest point of `start`, down to
/// depth zero.
template <int dim>
std::vector<Point<dim>> approach(const LevelSet<dim> &shape, const Point<dim> &start,
                                 const Side side, const double farthest = 0.2) {
  const SurfacePoint<dim> projection = shape.closest_point(start);
  std::vector<Point<dim>> points;
  for (const double share : {1., 0.6, 0.4, 0.25, 0.1, 5e-3, 5e-8, 0.})
    points.push_back(projection.point +
                     (side == Side::inside ? -1 : 1) * share * farthest * projection.normal);
  return points;
}

/// The condition a u + b du/dn = g that `exact` meets. It has a gradient(), as Charge does.
template <int dim, typename Exact>
Robin<dim> condition_of(const Exact &exact, const SurfaceFunction<dim> &a,
                        const SurfaceFunction<dim> &b) {
  return {a, b, [=](const SurfacePoint<dim> &at) {
            return a(at) * exact(at.point) + b(at) * (exact.gradient(at.point) * at.normal);
          }};
}

/// The solution is within the tolerance at the points, and its estimate is honest there.
template <int dim, typename Exact>
void expect_values(const LaplaceSolution<dim> &u, const Exact &exact,
                   const std::vector<Point<dim>> &points, const double tolerance) {
  const std::vector<double> values = u.evaluate(points).values;
  const double largest = max_norm(u.boundary_values());
  for (std::size_t i = 0; i < points.size(); ++i) {
    SCOPED_TRACE(internal::point_text(points[i], dim));
    expect_within(tolerance, u.report(), (values[i] - exact(points[i])) / largest);
  }
}

/// The same for gradients.
template <int dim, typename Exact>
void expect_gradients(const LaplaceSolution<dim> &u, const Exact &exact,
                      const std::vector<Point<dim>> &points, const double tolerance) {
  const auto gradients = u.evaluate(points, Wanted::values_and_gradients).gradients;
  const auto quadrature = u.quadrature();
  const double largest =
      max_norm(quadrature.values([&](const Point<dim> &p) { return exact.gradient(p).norm(); }));
  for (std::size_t i = 0; i < points.size(); ++i) {
    SCOPED_TRACE(internal::point_text(points[i], dim));
    expect_within(tolerance, u.report(),
                  (gradients[i] - exact.gradient(points[i])).norm() / largest);
  }
}

/// The mean of `exact` over the boundary, which a Neumann solution in a bounded region lacks.
template <int dim, typename Exact>
double boundary_mean(const LevelSet<dim> &shape, const Exact &exact) {
  const auto integral = integrate(shape, exact, Tolerance(1e-12));
  return integral.value / integral.measure;
}

} // namespace ibim::test
