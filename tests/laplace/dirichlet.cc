#include "expectations.h"

#include <ibim/ibim.h>

#include "shapes.h"

namespace ibim::test {
namespace {

/// Solves for the boundary values of `exact`, and checks the solution at `points`.
template <int dim, typename Exact>
LaplaceSolution<dim> expect_reproduces(const LevelSet<dim> &shape, const Side side,
                                       const Exact &exact, const std::vector<Point<dim>> &points,
                                       const double tolerance) {
  auto u = solve_laplace(shape, side, Dirichlet<dim>(exact), Tolerance(tolerance));
  for (const Point<dim> &point : points) {
    SCOPED_TRACE(internal::point_text(point, dim));
    expect_within(tolerance, u.report(),
                  (u.value(point) - exact(point)) / u.boundary_values().linfty_norm());
  }
  return u;
}

/// Points at many distances from the shape, on one side, on the normal through the foot of `start`.
template <int dim>
std::vector<Point<dim>> approach(const LevelSet<dim> &shape, const Point<dim> &start,
                                 const Side side) {
  const SurfacePoint<dim> foot = shape.closest_point(start);
  std::vector<Point<dim>> points;
  for (const double depth : {0.2, 0.12, 0.08, 0.05, 0.02, 1e-3, 1e-8, 0.})
    points.push_back(foot.point + (side == Side::inside ? -depth : depth) * foot.normal);
  return points;
}

TEST(Dirichlet, ReproducesAChargeInsideATorusAtEveryDepth) {
  for (const double tolerance : {1e-3, 1e-6})
    expect_reproduces(torus(), Side::inside, Charge<3>{{1.5, 0.4, 0.6}},
                      approach(torus(), {1, 0.3, 0.3}, Side::inside), tolerance);
}

TEST(Dirichlet, ReproducesAChargeOutsideAnEllipsoidAtEveryDistance) {
  std::vector<Point<3>> points = approach(ellipsoid(), {0.5, 0.3, 0.4}, Side::outside);
  points.emplace_back(30, -40, 5);
  expect_reproduces(ellipsoid(), Side::outside, Charge<3>{{0.2, 0.1, 0}}, points, 1e-5);
}

TEST(Dirichlet, ReproducesAHarmonicFunctionInAStar) {
  const auto exact = [](const Point<2> &p) { return std::exp(p[0]) * std::cos(p[1]); };
  expect_reproduces(star(), Side::inside, exact, approach(star(), {0.9, 0.5}, Side::inside), 1e-10);
}

TEST(Dirichlet, StaysBoundedOutsideACircle) {
  const auto exact = [](const Point<2> &p) { return 2 + p[0] / p.norm_square(); };
  expect_reproduces(circle(), Side::outside, exact, {{1.00001, 0}, {0, 1.1}, {5e5, 2e5}}, 1e-10);
}

TEST(Dirichlet, HandlesACavity) {
  const LevelSet<2> annulus("(x^2 + y^2 - 1) * (x^2 + y^2 - 1e-4)", cube<2>(1.5));
  const auto u =
      expect_reproduces(annulus, Side::inside, Charge<2>{{0, 0}}, {{0.5, 0.1}, {0.0101, 0}}, 1e-8);
  EXPECT_EQ(u.report().n_components, 2);
  EXPECT_TRUE(std::isnan(u.value({0, 0.001})));
}

TEST(Dirichlet, ATargetOnTheWrongSideGetsNoNumber) {
  const auto u = solve_laplace(sphere(), Side::inside, Dirichlet<3>("x"), Tolerance(1e-5),
                               {{0.5, 0, 0}, {2, 0, 0}, {1.001, 0, 0}, {1 + 1e-6, 0, 0}});
  using testing::DoubleNear;
  using testing::IsNan;
  EXPECT_THAT(u.target_values(),
              testing::ElementsAre(DoubleNear(0.5, 1e-5), IsNan(), IsNan(), DoubleNear(1, 1e-5)));
  EXPECT_THAT(u.report().warnings, Contains(HasSubstr("(2, 0, 0) and 1 more are outside")));
}

TEST(Dirichlet, TheToleranceOnTheWrongSideMayBeWiderThanTheTube) {
  Resolution resolution = Resolution::for_layer_potentials(Tolerance(1e-2));
  resolution.spacing = 0.002;
  const auto u = solve_laplace(ImplicitSurfaceQuadrature<1>(circle(), resolution), Side::inside,
                               Dirichlet<2>("x"), Tolerance(1e-2));
  EXPECT_NEAR(u.value({1.015, 0}), 1, 1e-2);
}

TEST(Dirichlet, ZeroDataGiveZero) {
  const auto u = solve_laplace(circle(), Side::inside, Dirichlet<2>(0.));
  EXPECT_EQ(u.value({0.3, 0.2}), 0);
  EXPECT_TRUE(u.report().within_tolerance);
}

TEST(Dirichlet, IterationsDependNeitherOnTheGridNorOnTheUnitOfLength) {
  const auto iterations = [](const double unit, const double cells) {
    Resolution resolution = Resolution::for_layer_potentials(Tolerance(1e-8));
    resolution.spacing = unit / cells;
    const LevelSet<2> ellipse(formula("x^2 + 4*y^2 - ", unit * unit), cube<2>(2 * unit));
    const auto u = solve_laplace(ImplicitSurfaceQuadrature<1>(ellipse, resolution), Side::outside,
                                 Dirichlet<2>(formula("exp(x/", unit, ")")), Tolerance(1e-8));
    return static_cast<double>(u.report().n_iterations);
  };
  EXPECT_NEAR(iterations(1, 400), iterations(1, 50), 1);
  EXPECT_NEAR(iterations(1e-9, 50), iterations(1, 50), 1);
}

TEST(Dirichlet, AShapeThatEnclosesNothingIsRefused) {
  const auto solve_in = [](const char *text) {
    solve_laplace(LevelSet<2>(text, cube<2>(1.5)), Side::inside, Dirichlet<2>(1.));
  };
  EXPECT_THAT([&] { solve_in("(x - 1)^2 + y^2 - 1"); }, refuses_with("leaves the box"));
  EXPECT_THAT([&] { solve_in("1 - x^2 - y^2"); }, refuses_with("not bounded"));
}

TEST(Capacitance, OfAnEllipsoidIsItsEllipticIntegral) {
  for (const double tolerance : {1e-3, 1e-6}) {
    const Capacitance found = capacitance(ellipsoid(), Tolerance(tolerance));
    expect_within(tolerance, found, found.value / ellipsoid_capacitance(1, 0.6, 0.4) - 1);
  }
}

TEST(Capacitance, OfABallIsItsRadiusAtAnyScale) {
  for (const double radius : {1e-9, 1e6}) {
    const Capacitance found = capacitance(
        LevelSet<3>(formula("x^2 + y^2 + z^2 - ", radius * radius), cube<3>(2 * radius)),
        Tolerance(1e-7));
    expect_within(1e-7, found, found.value / radius - 1);
    EXPECT_NEAR(found.potential.value({0, 4 * radius, 0}), 0.25, 1e-7);
  }
}

} // namespace
} // namespace ibim::test
