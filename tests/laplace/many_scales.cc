#include "solutions.h"

#include "edged_shapes.h"
#include "placement.h"
#include "quadrature/levels/features.h"
#include "scans.h"

#include <complex>

namespace ibim::test {
namespace {

TEST(ManyScales, NeedlesAndLentilsHaveTheirCapacitance) {
  for (unsigned int seed = 0; seed < 6; ++seed) {
    Placement<3> place(9 * seed);
    const bool is_needle = seed % 3 != 2;
    const double width = 1 / place.uniform(4, is_needle ? 15 : 6);
    const double tolerance = std::pow(10, -3. - seed % 2 - (is_needle ? 1 : 0));
    SCOPED_TRACE(formula("seed ", seed, ", width ", width, ", tolerance ", tolerance));
    const Capacitance<3> found = capacitance(
        place.level_set(formula("U^2 + (V/", is_needle ? width : 1, ")^2 + (W/", width, ")^2 - 1")),
        Tolerance(tolerance));
    const double focus = std::sqrt(1 - width * width);
    const double exact = focus / (is_needle ? std::acosh(1 / width) : std::acos(width));
    expect_within(tolerance, found, found.value.value_or(0) / (place.scale * exact) - 1);
  }
}

TEST(ManyScales, TheEstimateForACoinCoversThePlateauOfItsError) {
  const double exact = std::sqrt(1 - 1. / 900) / std::acos(1. / 30);
  const Capacitance<3> found =
      capacitance(LevelSet<3>("x^2 + y^2 + 900*z^2 - 1", cube<3>(2)), Tolerance(7e-4));
  expect_within(7e-4, found, found.value.value_or(0) / exact - 1);
}

TEST(ManyScales, WiresThatNearlyTouchHaveTheirCapacitance) {
  for (unsigned int seed = 0; seed < 4; ++seed) {
    Placement<2> place(9 * seed);
    const double gap = std::pow(10, -2. - seed % 3);
    const double tolerance = std::pow(10, -3. - seed);
    SCOPED_TRACE(formula("seed ", seed, ", gap ", gap, ", tolerance ", tolerance));
    const Capacitance<2> found = capacitance(
        place.level_set(formula("min((U - 0.5)^2, (U + 0.5)^2) + V^2 - ", std::pow(0.5 - gap, 2))),
        Tolerance(tolerance));
    expect_within(tolerance, found, found.matrix(0, 0) * 2 * std::acosh(0.5 / (0.5 - gap)) - 1);
  }
}

TEST(ManyScales, PolygonsHaveTheirPolarizabilityToNineDigits) {
  for (const unsigned int n_sides : {3, 6}) {
    const Polygon polygon{n_sides};
    Placement<2> place(10 + n_sides);
    const LevelSet<2> shape(place.placed(polygon.text()), cube<2>(3 * place.scale, place.center));
    const double exact = 2 * M_PI * std::pow(place.scale * polygon.logarithmic_capacity(), 2);
    const Polarizability<2> found = polarizability(shape, 0., Tolerance(1e-9));
    expect_within(1e-9, found, found.matrix[0][0] / exact + 1);
  }
}

/// The solution r^(2/3) sin(2 t / 3) round a corner of 270 degrees at the origin.
struct AtReentrantCorner {
  static std::complex<double> z(const Point<2> &p) { return {p[0] + p[1], p[1] - p[0]}; }
  double operator()(const Point<2> &p) const { return std::pow(z(p), 2. / 3).real(); }
  dealii::Tensor<1, 2> gradient(const Point<2> &p) const {
    const std::complex<double> slope =
        2. / 3 * std::pow(z(p), -1. / 3) * std::complex<double>(1, -1);
    return Point<2>(slope.real(), -slope.imag());
  }
};

TEST(ManyScales, EachConditionHoldsRightBesideACorner) {
  const LevelSet<2> l_shape("max(abs(x) - 1, abs(y) - 1, -max(x, y))", cube<2>(2));
  const std::vector<Point<2>> points{{0.5, 0.3}, {1e-3, -1e-3}, {1e-5, 2e-5}, {0.999, 0.9999}};
  const AtReentrantCorner exact;
  for (const auto &[a, b] : {std::pair{1., 0.}, {1., 0.5}}) {
    SCOPED_TRACE(formula(a, " u + ", b, " du/dn"));
    expect_values(
        solve_laplace(l_shape, Side::inside, condition_of<2>(exact, a, b), Tolerance(1e-6), points),
        exact, points, 1e-6);
  }
}

TEST(ManyScales, ASquareHasTenDigits) {
  const Charge<2> charge{{2, 1}};
  const auto u = solve_laplace(LevelSet<2>("max(abs(x + 0.2*y), abs(y - 0.2*x)) - 1", cube<2>(2)),
                               Side::inside, Dirichlet<2>(charge), Tolerance(1e-10), {{0.3, 0.2}});
  expect_values(u, charge, {{0.3, 0.2}}, 1e-10);
}

TEST(ManyScales, AConditionMayChangeAlongASide) {
  // The square root's real part vanishes on the negative axis, and its flux on the positive one.
  const auto exact = [](const Point<2> &p) { return std::sqrt((p.norm() + p[0]) / 2); };
  const std::vector<Point<2>> points{{0.3, 0.4}, {1e-3, 1e-3}};
  const auto u =
      solve_laplace(LevelSet<2>("max(abs(x) - 1, abs(y - 0.5) - 0.5)", cube<2>(2)), Side::inside,
                    Robin<2>("if(ny < -0.5, x < 0, 1)", "if(ny < -0.5, x >= 0, 0)",
                             "if(ny < -0.5, 0, sqrt((sqrt(x^2 + y^2) + x)/2))"),
                    Tolerance(1e-5), points);
  expect_values(u, exact, points, 1e-5);
}

TEST(ManyScales, DataMayJump) {
  const std::vector<Point<2>> points{{0.2, 0.3}, {0.99, 0.001}};
  expect_values(
      solve_laplace(circle(), Side::inside, Dirichlet<2>("y > 0"), Tolerance(1e-7), points),
      [](const Point<2> &p) { return 0.5 + std::atan2(2 * p[1], 1 - p.square()) / M_PI; }, points,
      1e-7);
}

TEST(ManyScales, AChargeMayBeAsCloseToTheWallAsItLikes) {
  for (unsigned int digits = 2; digits <= 6; ++digits) {
    const Charge<2> charge{(1 + std::pow(0.1, digits)) * Point<2>(0.6, 0.8)};
    const auto u = solve_laplace(circle(), Side::inside, Dirichlet<2>(charge), Tolerance(1e-7));
    expect_values(u, charge,
                  approach(circle(), charge.position, Side::inside, std::pow(0.1, digits)), 1e-7);
  }
}

TEST(ManyScales, DataMayJumpAlongACurve) {
  const auto on_axis = [](const Point<3> &p) {
    return (1 + (1 - (1 - p[2] * p[2]) / std::hypot(1, p[2])) / p[2]) / 2;
  };
  const std::vector<Point<3>> points{{0, 0, 0.5}, {0, 0, -0.9}};
  expect_values(
      solve_laplace(sphere(), Side::inside, Dirichlet<3>("z > 0"), Tolerance(2e-4), points),
      on_axis, points, 2e-4);
}

TEST(ManyScales, AConditionMayChangeAlongACurve) {
  const std::vector<Point<3>> points{{0.3, 0.1, 0.5}, {0, 0.4, -0.6}};
  const auto u = solve_laplace(sphere(), Side::inside,
                               Robin<3>("z > 0.2", "z <= 0.2", "if(z > 0.2, 1, 2)*x*y + x"),
                               Tolerance(1e-3), points);
  expect_values(
      u, [](const Point<3> &p) { return p[0] * p[1] + p[0]; }, points, 1e-3);
}

TEST(ManyScales, ATargetMayBeAsCloseToAnEdgeAsItLikes) {
  for (unsigned int seed = 0; seed < 2; ++seed) {
    SCOPED_TRACE(seed);
    Placement<3> place(11 * seed);
    const double distance = std::pow(10, -1.5 - 1.5 * seed);
    const Charge<3> charge{place.center + place.scale * (place.rotation * Point<3>(1, 1.5, 0.3))};
    const std::vector<Point<3>> points{
        place.center + place.scale * (place.rotation * Point<3>(0.5 - distance, 0.5 - distance / 2,
                                                                place.uniform(-0.4, 0.4)))};
    expect_values(solve_laplace(place.level_set(cube_formula), Side::inside, Dirichlet<3>(charge),
                                Tolerance(3e-3), points),
                  charge, points, 3e-3);
  }
}

TEST(ManyScales, OrToTheRimOfADisk) {
  const std::vector<Point<3>> points{{1.001, 0, 0.001}};
  const auto exact = [](const Point<3> &p) {
    return M_2_PI * std::asin(2 / (std::hypot(p[0] - 1, p[2]) + std::hypot(p[0] + 1, p[2])));
  };
  expect_values(solve_laplace(LevelSet<3>("z", cube<3>(2)).where("x^2 + y^2 < 1"), Side::outside,
                              Dirichlet<3>(1.), Tolerance(1e-3), points),
                exact, points, 1e-3);
}

TEST(ManyScales, AChargeMayBeCloseToAFaceOfAMesh) {
  const Cubes box = Cubes().add(1);
  const Charge<3> charge{{0.51, 0.1, 0.2}};
  const std::vector<Point<3>> points{{0.49, 0.1, 0.2}, {0, 0, 0}};
  expect_values(solve_laplace(TriangleMesh(box.vertices, box.triangles), Side::inside,
                              Dirichlet<3>(charge), Tolerance(1e-3), points),
                charge, points, 1e-3);
}

TEST(ManyScales, TheGapBetweenABallAndAFaceHasTheRadiusOfItsParabola) {
  using namespace internal;
  const LevelSet<3> pair(
      "min(max(abs(x), abs(y), abs(z)) - 0.5, (x - 1.001)^2 + (y - 0.1)^2 + z^2 - 0.25)",
      cube<3>(2));
  const Shape &shape = *pair.internal_shape();
  const std::vector<ComponentGroup> groups = survey(shape, {infinity, false, true, true});
  const std::shared_ptr<Features> features =
      FeatureSearch{shape, shape.panels(), groups, {}, true, 1e-3}.run();
  ASSERT_NE(features, nullptr);
  const Spot &spot = features->spots.at(0);
  const double radius = std::sqrt(2 * 1e-3 * 0.5);
  EXPECT_LT(norm(spot.point - Vec3{{0.5, 0.1, 0}}), radius);
  EXPECT_LT(std::abs(std::log2(spot.radius / radius)), 1);
}

TEST(ManyScales, ACuspEndsTheRefinementAndIsNamed) {
  const Charge<2> charge{{4, 1}};
  const auto u =
      solve_laplace(LevelSet<2>("((x - 1)^2 + y^2 - (x - 1))^2 - (x - 1)^2 - y^2", cube<2>(4)),
                    Side::inside, Dirichlet<2>(charge), Tolerance(1e-8), {{2, 0}});
  EXPECT_FALSE(u.report().within_tolerance);
  EXPECT_THAT(u.report().warnings, Contains(testing::ContainsRegex("near .(1|0.99)")));
  expect_honest(u.report(), u.at_targets().values[0] / charge({2, 0}) - 1);
}

TEST(ManyScales, ANarrowNeckIsOneComponent) {
  const LevelSet<3> peanut("(x^2 + y^2 + z^2)^2 - 2*(x^2 - y^2 - z^2) - 0.002", cube<3>(2));
  const Charge<3> charge{{0.5, 2, 1}};
  const std::vector<Point<3>> points{{1, 0, 0}, {0, 0.01, 0.02}};
  const auto u = solve_laplace(peanut, Side::inside, Dirichlet<3>(charge), Tolerance(2e-5), points);
  EXPECT_EQ(u.report().n_components, 1);
  expect_values(u, charge, points, 2e-5);
}

} // namespace
} // namespace ibim::test
