#include "solutions.h"

#include "edged_shapes.h"
#include "triangles.h"

namespace ibim::test {
namespace {

Geometry<2> unit_disk() {
  return LevelSet<3>("z", cube<3>(2)).where("x^2 + y^2 < 1");
}

/// The potential of that disk at one, on its axis.
struct DiskOnItsAxis {
  double operator()(const Point<3> &p) const { return 1 - 2 / M_PI * std::atan(std::abs(p[2])); }
  static double slope(const double z) { return -std::copysign(2 / M_PI, z) / (1 + z * z); }
};

TEST(Screens, ADiskHasItsPotentialAndItsFieldOnBothSides) {
  const std::vector<Point<3>> points{{0, 0, 1}, {0, 0, 1e-3}, {0, 0, -1e-3}, {0, 0, -0.3}};
  const auto u = solve_laplace(unit_disk(), Side::outside, Dirichlet<3>(1.), Tolerance(1e-3),
                               Targets<3>(points, Wanted::values_and_gradients));
  expect_values(u, DiskOnItsAxis(), points, 1e-3);
  const auto gradients = u.at_targets().gradients;
  for (std::size_t i = 0; i < points.size(); ++i)
    EXPECT_NEAR(gradients[i][2], DiskOnItsAxis::slope(points[i][2]), 1e-3);
}

TEST(Screens, ABowlHasKelvinsChargesOnItsTwoSides) {
  // The outside has the inside's density plus that of the whole sphere, which is one.
  const auto u = capacitance(sphere().where("z > 0"), Tolerance(1e-3)).potential({1});
  const auto quadrature = u.quadrature();
  const auto [outside, inside] = u.surface_charges();
  const double outer = integrate(quadrature, outside).value / (4 * M_PI);
  const double inner = integrate(quadrature, inside).value / (4 * M_PI);
  EXPECT_NEAR(outer + inner, bowl_capacitance(M_PI / 2), 1e-3);
  EXPECT_NEAR(outer - inner, 0.5, 5e-3);
}

TEST(Screens, AnOpenMeshIsABodyWithNoVolume) {
  const Capacitance<3> found =
      capacitance(Soup().add_quadrilateral({{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}}).mesh(),
                  Tolerance(1e-4));
  expect_within(1e-4, found, found.value.value_or(0) / square_plate_capacitance - 1);
  ASSERT_EQ(found.bodies.size(), 1);
  EXPECT_TRUE(std::isnan(found.bodies[0].volume));
  EXPECT_NEAR(found.bodies[0].centroid.distance({0.5, 0.5, 0}), 0, 1e-6);
}

TEST(Screens, ABowlRoundABallTakesKelvinsShareOfItsCharge) {
  // A small ball at the centre sees the bowl's potential there, which is its capacitance.
  constexpr double radius = 0.02;
  const LevelSet<3> spheres(
      formula("(x^2 + y^2 + z^2 - 1)*(", radius * radius, " - x^2 - y^2 - z^2)"), cube<3>(2));
  const Capacitance<3> found =
      capacitance(spheres.where("max(z, 0.5 - x^2 - y^2 - z^2) > 0"), Tolerance(1e-4));
  ASSERT_EQ(found.bodies.size(), 2);
  const double at_center = bowl_capacitance(M_PI / 2);
  EXPECT_NEAR(found.matrix(0, 1) / found.matrix(0, 0), -at_center, 1e-2);
}

TEST(Screens, TwoStripsInThePlaneHaveTheirEllipticIntegrals) {
  const Capacitance<2> found =
      capacitance(LevelSet<2>("y", cube<2>(4)).where("abs(abs(x) - 2) < 1"), Tolerance(1e-4));
  const double exact =
      std::comp_ellint_1(std::sqrt(8.) / 3) / (2 * M_PI * std::comp_ellint_1(1. / 3));
  expect_within(1e-4, found, found.matrix(0, 0) / exact - 1);
}

TEST(Screens, AnArcMayBeAParametricCurve) {
  // Joukowski's map takes the unit circle to this segment, and x to the real part of 1 / w.
  const ParametricCurve<2> segment({"t", "0"}, -1, 1);
  const std::vector<Point<2>> points{{2, 0}, {-1.25, 0}};
  const auto u = solve_laplace(segment, Side::outside, Dirichlet<2>("x"), Tolerance(1e-3), points);
  expect_values(
      u, [](const Point<2> &p) { return p[0] - std::copysign(std::sqrt(p[0] * p[0] - 1), p[0]); },
      points, 1e-3);
}

TEST(Screens, WhatNeedsAnInsideIsRefused) {
  const Tolerance tolerance(1e-2);
  EXPECT_THAT([&] { solve_laplace(unit_disk(), Side::inside, Dirichlet<3>(1.), tolerance); },
              refuses_with("open"));
  EXPECT_THAT([&] { solve_laplace(unit_disk(), Side::outside, Neumann<3>("nz"), tolerance); },
              refuses_with("open"));
  EXPECT_THAT([&] { solve_laplace(unit_disk(), Dielectric<3>(2, 1, "z"), tolerance); },
              refuses_with("open"));
  EXPECT_THAT([&] { polarizability(unit_disk(), 0., tolerance); }, refuses_with("open"));
}

} // namespace
} // namespace ibim::test
