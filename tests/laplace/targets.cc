#include "solutions.h"

namespace ibim::test {
namespace {

TEST(Targets, GradientsMeetTheToleranceAtEveryDepth) {
  const Charge<3> charge{{2, 0.4, 0.6}};
  const auto points = approach(sphere(), {1, 0.3, 0.3}, Side::inside, 0.8);
  for (const double b : {0., 1.})
    expect_gradients(solve_laplace(sphere(), Side::inside, condition_of<3>(charge, 1., b),
                                   Tolerance(1e-5), {points, Wanted::values_and_gradients}),
                     charge, points, 1e-5);
}

template <int dim>
void expect_normal_derivatives(const LevelSet<dim> &shape, const Side side,
                               const Charge<dim> &charge, const double tolerance) {
  const auto u = solve_laplace(shape, side, Dirichlet<dim>(charge), Tolerance(tolerance),
                               Targets<dim>::everywhere(Wanted::values_and_gradients));
  dealii::Vector<double> error = u.quadrature().values(
      [&](const SurfacePoint<dim> &at) { return charge.gradient(at.point) * at.normal; });
  error -= u.normal_derivatives();
  expect_within(tolerance, u.report(), max_norm(error));
}

TEST(Targets, TheSurfaceChargeIsTheNormalDerivative) {
  expect_normal_derivatives(LevelSet<2>("x^2 + 4*y^2 - 1", cube<2>(1.5)), Side::inside, {{2, 1}},
                            1e-8);
  expect_normal_derivatives(sphere(), Side::inside, {{2, 0.4, 0.6}}, 1e-4);
  expect_normal_derivatives(sphere(), Side::outside, {{0.1, 0.05, 0}}, 1e-4);
}

TEST(Targets, ManyAreEachGivenTheirSideAndTheirValue) {
  const auto u = solve_laplace(sphere(), Side::inside, Dirichlet<3>("x*y + z"), Tolerance(1e-4));
  std::vector<Point<3>> points;
  for (int i = 0; i < 40 * 40 * 40; ++i)
    points.emplace_back(0.061 * (i % 40) - 1.2, 0.061 * (i / 40 % 40) - 1.2, // NOLINT: whole rows
                        0.061 * (i / 1600) - 1.2);                           // NOLINT
  const std::vector<double> values = u.evaluate(points).values;
  for (std::size_t i = 0; i < points.size(); ++i)
    if (const Point<3> &p = points[i]; p.norm() < 1)
      ASSERT_NEAR(values[i], p[0] * p[1] + p[2], 1e-4) << p;
    else
      ASSERT_TRUE(std::isnan(values[i]) || p.norm() < 1 + 2.1e-4) << p;
}

TEST(Targets, ManyNearOnesMeetTheToleranceInUnitsBeyondTheRangeOfAFloat) {
  for (const double unit : {1e-45, 1e45}) {
    const LevelSet<2> circle(formula("(x/", unit, ")^2 + (y/", unit, ")^2 - 1"), cube<2>(2 * unit));
    const auto u = solve_laplace(circle, Side::inside, Dirichlet<2>("x*y"), Tolerance(1e-5));
    std::vector<Point<2>> points;
    for (int i = 1; i <= 1000; ++i)
      points.push_back(unit * (1 - 1e-4 * i) * Point<2>(std::cos(i), std::sin(i)));
    const std::vector<double> values = u.evaluate(points).values;
    for (std::size_t i = 0; i < points.size(); ++i)
      ASSERT_NEAR(values[i], points[i][0] * points[i][1], 1e-5 * unit * unit / 2) << unit;
  }
}

TEST(Targets, OneOnTheWrongSideGetsNoNumber) {
  const auto u = solve_laplace(sphere(), Side::inside, Dirichlet<3>("x"), Tolerance(1e-5),
                               {{0.5, 0, 0}, {2, 0, 0}, {1.001, 0, 0}, {1 + 1e-6, 0, 0}});
  using testing::DoubleNear;
  using testing::IsNan;
  EXPECT_THAT(u.at_targets().values,
              testing::ElementsAre(DoubleNear(0.5, 1e-5), IsNan(), IsNan(), DoubleNear(1, 1e-5)));
  EXPECT_THAT(u.report().warnings, Contains(HasSubstr("(2, 0, 0) and 1 more are outside")));
}

TEST(Targets, TheDistanceBetweenBodiesDoesNotWidenTheirBoundaries) {
  const LevelSet<2> pair("min(x^2, (x - 3000)^2) + y^2 - 1", cube<2>(3002));
  EXPECT_TRUE(std::isnan(
      solve_laplace(pair, Side::outside, Dirichlet<2>(1.), Tolerance(1e-3)).value({0.5, 0})));
}

TEST(Targets, ZeroDataGiveZeroWithNoError) {
  const auto u = solve_laplace(circle(), Side::inside, Dirichlet<2>(0.));
  EXPECT_EQ(u.value({0.5, 0}), 0);
  EXPECT_EQ(u.report().error_estimate, 0);
  EXPECT_EQ(integrate(circle(), 0.).error_estimate, 0);
  EXPECT_EQ(integrate(circle(), "if(x > 3, 1, 0)").error_estimate, 0);
}

TEST(Laplace, DataThatAreZeroOnlyAtTheNodesAreNotCalledExact) {
  const auto spike = [](const Point<2> &p) { return p.distance({0.6, 0.8}) < 1e-9 ? 1. : 0.; };
  for (const Report &report :
       {Report(integrate(circle(), spike)),
        solve_laplace(circle(), Side::inside, Dirichlet<2>(spike)).report()}) {
    EXPECT_GT(report.error_estimate, 0);
    EXPECT_THAT(report.warnings, Contains(HasSubstr("zero at every node")));
  }
}

TEST(Targets, TheToleranceOnTheWrongSideMayBeWiderThanTheTube) {
  Resolution resolution = Resolution::for_layer_potentials(Tolerance(1e-2));
  resolution.spacing = 0.002;
  LaplaceSolver<2> solver({circle(), resolution}, Tolerance(1e-2));
  EXPECT_NEAR(solver.solve(Side::inside, Dirichlet<2>("x")).value({1.015, 0}), 1, 1e-2);
}

TEST(Targets, OfCellsThatShareVerticesGetTheSameValuesAsAnyOthers) {
  const auto u = solve_laplace(circle(), Dielectric<2>(3, 1, "x"), Tolerance(1e-8));
  std::vector<dealii::Vector<double>> values(2, dealii::Vector<double>(1));
  for (const double x : {0.1, 0.2, 0.3, 0.2})
    for (const auto &[solution, slope] : {std::pair{u, 0.5}, {u.induced(), -0.5}}) {
      solution.vector_value_list({{0.2, 0}, {x, 0}}, values);
      EXPECT_NEAR(values[0][0], slope * 0.2, 1e-8);
      EXPECT_NEAR(values[1][0], slope * x, 1e-8);
    }
}

} // namespace
} // namespace ibim::test
