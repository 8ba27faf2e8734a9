#include "solutions.h"

namespace ibim::test {
namespace {

template <int dim>
LevelSet<dim> shell(const double inner) {
  const char *const r_square = dim == 2 ? "x^2 + y^2" : "x^2 + y^2 + z^2";
  return {formula("(", r_square, " - 1) * (", r_square, " - ", inner * inner, ")"), cube<dim>(1.5)};
}

TEST(Topology, APinholeCarriesALogarithm) {
  const Charge<2> charge{{0, 0}};
  const auto u = solve_laplace(shell<2>(0.01), Side::inside, Dirichlet<2>(charge), Tolerance(1e-8));
  expect_values(u, charge, {{0.5, 0.1}, {0.0101, 0}}, 1e-8);
  EXPECT_EQ(u.report().n_components, 2);
  EXPECT_TRUE(std::isnan(u.value({0, 0.001})));
}

TEST(Topology, AThinWallNeedsNoCellsAcrossIt) {
  const auto u = solve_laplace(shell<3>(0.97), Side::inside, Dirichlet<3>("x^2 + y^2 + z^2 < 0.97"),
                               Tolerance(1e-3));
  expect_values(
      u, [](const Point<3> &p) { return (1 / p.norm() - 1) / (1 / 0.97 - 1); },
      {{0.98, 0, 0.1}, {0, 0.9701, 0}}, 1e-3);
  EXPECT_GT(u.report().spacing, 0.03);
}

TEST(Topology, AThinRingReachesNineDigits) {
  const auto u = solve_laplace(shell<2>(0.99), Side::inside, Dirichlet<2>("x^2 + y^2 < 0.99"),
                               Tolerance(1e-9));
  expect_values(
      u, [](const Point<2> &p) { return std::log(p.norm()) / std::log(0.99); },
      {{0.99, 0.1}, {0, 0.9901}}, 1e-9);
}

TEST(Topology, TheTwoFacesOfOneComponentMayBeClose) {
  // A ring, cut open by a slit that is far narrower than its ends are round.
  const LevelSet<2> horseshoe("(sqrt(x^2 + y^2) - 1)^2/0.09 + (atan2(y, x)/3.13)^12 - 1",
                              cube<2>(1.5));
  const Charge<2> charge{{0.1, 0.2}};
  expect_values(solve_laplace(horseshoe, Side::inside, Dirichlet<2>(charge), Tolerance(1e-7)),
                charge, {{1, 0}, {-0.99, 0.02}}, 1e-7);
}

TEST(Topology, ComponentsMayHaveDifferentConditions) {
  const auto exact = [](const Point<3> &p) { return p[0] * (0.2 + 0.1 / std::pow(p.norm(), 3)); };
  const std::string is_inner = "(x^2 + y^2 + z^2 < 0.5)";
  const auto u =
      solve_laplace(shell<3>(0.5), Side::inside,
                    Robin<3>(is_inner, "1 - " + is_inner, "x*" + is_inner), Tolerance(1e-5));
  expect_values(u, exact, {{0.7, 0, 0.1}, {-0.6, 0.6, 0.3}, {0.5, 0, 0}, {1, 0, 0}}, 1e-5);
}

TEST(Topology, ANeumannSolutionHasMeanZeroInEachCavity) {
  const auto exact = [](const Point<2> &p) {
    return p.norm() < 0.75 ? p[0] : -p[0] / p.norm_square();
  };
  expect_values(solve_laplace(shell<2>(0.5), Side::outside, Neumann<2>("nx"), Tolerance(1e-9)),
                exact, {{1.2, 0.3}, {0.2, 0.1}}, 1e-9);
}

/// The diagonal and the other entry for two unit spheres, from the series of their images.
std::pair<double, double> two_sphere_capacitances(const double distance) {
  const double angle = std::acosh(distance / 2);
  std::pair<double, double> sums;
  for (int n = 1; n * angle < 30; ++n) {
    sums.first += std::sinh(angle) / std::sinh((2 * n - 1) * angle);
    sums.second -= std::sinh(angle) / std::sinh(2 * n * angle);
  }
  return sums;
}

template <int dim>
void expect_matrix(const LevelSet<dim> &shape, const std::vector<std::vector<double>> &exact,
                   const double tolerance) {
  const Capacitance<dim> found = capacitance(shape, Tolerance(tolerance));
  ASSERT_EQ(found.bodies.size(), exact.size());
  for (std::size_t i = 0; i < exact.size(); ++i)
    for (std::size_t j = 0; j < exact.size(); ++j)
      expect_within(tolerance, found, (found.matrix(i, j) - exact[i][j]) / exact.back().back());
}

TEST(Capacitance, OfTwoSpheresIsTheSeriesOfImagesDownToANarrowGap) {
  for (const auto &[distance, tolerance] : {std::pair{3., 1e-6}, {2.05, 1e-4}}) {
    const auto [own, mutual] = two_sphere_capacitances(distance);
    expect_matrix<3>({formula("(abs(x) - ", distance / 2, ")^2 + y^2 + z^2 - 1"), cube<3>(3)},
                     {{own, mutual}, {mutual, own}}, tolerance);
  }
}

TEST(Capacitance, AShellScreensTheBallInsideIt) {
  expect_matrix<3>(
      {"(x^2+y^2+z^2 - 1) * (x^2+y^2+z^2 - 0.25) * (x^2+y^2+z^2 - 0.09)", cube<3>(1.5)},
      {{0.75, -0.75}, {-0.75, 1.75}}, 1e-5);
}

TEST(Capacitance, OfTwoWiresIsAnInverseHyperbolicCosine) {
  for (const double half_distance : {1.5, 1.001}) {
    const double c = 0.5 / std::acosh(half_distance);
    expect_matrix<2>({formula("(abs(x) - ", half_distance, ")^2 + y^2 - 1"), cube<2>(3)},
                     {{c, -c}, {-c, c}}, 1e-8);
  }
}

TEST(Capacitance, OfAnEllipsoidIsItsEllipticIntegral) {
  for (const double tolerance : {1e-3, 1e-6})
    expect_matrix(ellipsoid(), {{ellipsoid_capacitance(1, 0.6, 0.4)}}, tolerance);
}

TEST(Capacitance, OfABallIsItsRadiusAtAnyScale) {
  for (const double radius : {1e-9, 1e6}) {
    const Capacitance<3> found = capacitance(
        LevelSet<3>(formula("x^2 + y^2 + z^2 - ", radius * radius), cube<3>(2 * radius)),
        Tolerance(1e-7));
    expect_within(1e-7, found, found.value.value_or(0) / radius - 1);
    EXPECT_NEAR(found.potential({2}).value({0, 4 * radius, 0}), 0.5, 2e-7);
  }
}

} // namespace
} // namespace ibim::test
