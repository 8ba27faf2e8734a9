#include "solutions.h"

namespace ibim::test {
namespace {

TEST(Dirichlet, ReproducesAChargeInsideATorusAtEveryDepth) {
  const Charge<3> charge{{1.5, 0.4, 0.6}};
  for (const double tolerance : {1e-3, 1e-6})
    expect_values(solve_laplace(torus(), Side::inside, Dirichlet<3>(charge), Tolerance(tolerance)),
                  charge, approach(torus(), {1, 0.3, 0.3}, Side::inside), tolerance);
}

TEST(Dirichlet, ReproducesAChargeOutsideAnEllipsoidAtEveryDistance) {
  const Charge<3> charge{{0.2, 0.1, 0}};
  std::vector<Point<3>> points = approach(ellipsoid(), {0.5, 0.3, 0.4}, Side::outside);
  points.emplace_back(30, -40, 5);
  expect_values(solve_laplace(ellipsoid(), Side::outside, Dirichlet<3>(charge), Tolerance(1e-5)),
                charge, points, 1e-5);
}

TEST(Dirichlet, ReachesTenDigitsInSpaceAndTwelveInThePlane) {
  const Charge<3> far{{3, 1, 2}};
  expect_values(solve_laplace(sphere(), Side::inside, Dirichlet<3>(far), Tolerance(1e-10)), far,
                approach(sphere(), {0.5, 0.3, 0.4}, Side::inside), 1e-10);
  const auto wave = [](const Point<2> &p) { return std::exp(p[0]) * std::cos(p[1]); };
  expect_values(solve_laplace(star(), Side::inside, Dirichlet<2>(wave), Tolerance(1e-12)), wave,
                approach(star(), {0.9, 0.5}, Side::inside), 1e-12);
}

TEST(Dirichlet, StaysBoundedOutsideACircle) {
  const auto exact = [](const Point<2> &p) { return 2 + p[0] / p.norm_square(); };
  expect_values(solve_laplace(circle(), Side::outside, Dirichlet<2>(exact), Tolerance(1e-10)),
                exact, {{1.00001, 0}, {0, 1.1}, {5e5, 2e5}}, 1e-10);
}

TEST(Neumann, FlowPastASphereIsADipole) {
  const auto exact = [](const Point<3> &p) { return -0.5 * p[0] / std::pow(p.norm(), 3); };
  expect_values(solve_laplace(sphere(), Side::outside, Neumann<3>("nx"), Tolerance(1e-7)), exact,
                approach(sphere(), {1, 0.5, 0.2}, Side::outside, 2), 1e-7);
}

TEST(Neumann, FlowPastASpheroidIsLinearOnItsSurface) {
  // Lamb, Hydrodynamics, article 114.
  const double e = std::sqrt(1 - 0.36);
  const double alpha = 2 * (1 - e * e) / (e * e * e) * (std::atanh(e) - e);
  const auto u = solve_laplace(LevelSet<3>("x^2 + (y^2 + z^2)/0.36 - 1", cube<3>(1.25)),
                               Side::outside, Neumann<3>("nx"), Tolerance(1e-5));
  dealii::Vector<double> error = u.boundary_values();
  error.add(alpha / (2 - alpha), u.quadrature().values("x"));
  expect_within(1e-5, u.report(), max_norm(error) * (2 - alpha) / alpha);
}

TEST(Neumann, ANetFluxOutOfACircleGivesALogarithm) {
  const auto exact = [](const Point<2> &p) { return std::log(p.norm()) - p[0] / p.norm_square(); };
  expect_values(solve_laplace(circle(), Side::outside, Neumann<2>("1 + nx"), Tolerance(1e-9)),
                exact, {{0, 1.001}, {300, 200}}, 1e-9);
}

TEST(Robin, AnyRatioOfTheCoefficientsTakesFewIterations) {
  const Charge<2> charge{{2, 1}};
  for (const double b : {1e-9, 1e-4, 1e-2, 1., 1e6}) {
    const auto u =
        solve_laplace(star(), Side::inside, condition_of<2>(charge, 1., b), Tolerance(1e-7));
    expect_values(u, charge, approach(star(), {0.9, 0.5}, Side::inside), 1e-7);
    EXPECT_LT(u.report().n_iterations, 100) << b;
  }
}

TEST(Robin, TheUnsafeSignIsSolvedBetweenEigenvalues) {
  // In the unit disc -a u + du/dn has the eigenvalues n - a.
  const auto u =
      solve_laplace(circle(), Side::inside, Robin<2>(-1.5, 1., "x + 1"), Tolerance(1e-8));
  expect_values(
      u, [](const Point<2> &p) { return -2 * p[0] - 1 / 1.5; }, {{0.3, 0.4}, {0, 1}}, 1e-8);
}

TEST(Laplace, ZeroDataGiveZero) {
  for (const double b : {0., 1.}) {
    const auto u = solve_laplace(circle(), Side::inside, Robin<2>(1., b, 0.));
    EXPECT_EQ(u.value({0.3, 0.2}), 0);
    EXPECT_TRUE(u.report().within_tolerance);
  }
}

TEST(Laplace, IterationsDependNeitherOnTheGridNorOnTheUnitOfLength) {
  for (const auto &[a, b] : {std::pair{1., 0.}, {0., 1.}, {1., -1.}}) {
    const auto iterations = [a = a, b = b](const double unit, const double cells) {
      Resolution resolution = Resolution::for_layer_potentials(Tolerance(1e-8));
      resolution.spacing = unit / cells;
      const LevelSet<2> ellipse(formula("x^2 + 4*y^2 - ", unit * unit), cube<2>(2 * unit));
      LaplaceSolver<2> solver({ellipse, resolution}, Tolerance(1e-8));
      const Robin<2> condition(a, b * unit, formula("exp(x/", unit, ")"));
      return static_cast<double>(solver.solve(Side::outside, condition).report().n_iterations);
    };
    EXPECT_NEAR(iterations(1, 400), iterations(1, 50), 2);
    EXPECT_NEAR(iterations(1e-9, 50), iterations(1, 50), 2);
  }
}

TEST(Laplace, SeveralRightHandSidesShareOneGrid) {
  const std::vector<Charge<2>> charges{{{2, 1}}, {{-1.5, 0.2}}};
  const auto all = solve_laplace_each<2>(
      star(), Side::inside, {Dirichlet<2>(charges[0]), condition_of<2>(charges[1], 2., 1.)},
      Tolerance(1e-8));
  EXPECT_EQ(all[0].quadrature().internal_rule(), all[1].quadrature().internal_rule());
  for (const std::size_t k : {0, 1})
    expect_values(all[k], charges[k], {{0.1, 0.2}, {1.2, 0}}, 1e-8);
}

TEST(Laplace, DataMayBeValuesAtTheNodes) {
  Resolution resolution = Resolution::for_layer_potentials(Tolerance(1e-8));
  resolution.spacing = 0.02;
  const ImplicitSurfaceQuadrature<1> quadrature(circle(), resolution);
  LaplaceSolver<2> solver(quadrature, Tolerance(1e-8));
  const auto u = solver.solve(Side::inside, Dirichlet<2>(quadrature.values("x*y")));
  // The Neumann problem for the solution's own normal derivative gives it back.
  const auto v = solver.solve(Side::inside, Neumann<2>(u.normal_derivatives()));
  EXPECT_NEAR(v.value({0.5, 0.4}), 0.2, 1e-7);
  EXPECT_THAT([&] { solver.solve(Side::inside, Dirichlet<2>(dealii::Vector<double>(3))); },
              refuses_with("3"));
}

} // namespace
} // namespace ibim::test
