#include "solutions.h"

namespace ibim::test {
namespace {

auto solving(const char *shape, const BoundaryCondition<2> &condition,
             const Side side = Side::inside) {
  return [=] { solve_laplace(LevelSet<2>(shape, cube<2>(3)), side, condition); };
}

constexpr const char *disc = "x^2 + y^2 - 1";

TEST(BadProblem, AShapeThatEnclosesNothingIsRefused) {
  EXPECT_THAT(solving("(x - 2.5)^2 + y^2 - 1", Dirichlet<2>(1.)), refuses_with("leaves the box"));
  EXPECT_THAT(solving("1 - x^2 - y^2", Dirichlet<2>(1.)), refuses_with("not bounded"));
}

TEST(BadProblem, ANetFluxIntoAnyBoundedRegionIsGiven) {
  EXPECT_THAT(solving(disc, Neumann<2>(1.)), refuses_with("net flux of 6.28"));
  EXPECT_THAT(solving(disc, Neumann<2>("nx + 1e-4")), refuses_with("net flux of 0.000628"));
  EXPECT_THAT(solving("(abs(x) - 1.5)^2 + y^2 - 1", Neumann<2>("x")), refuses_with("net flux"));
  EXPECT_THAT(solving("(x^2 + y^2 - 1)*(x^2 + y^2 - 4)", Neumann<2>(1.), Side::outside),
              refuses_with("net flux"));
}

TEST(BadProblem, TheRulesErrorOnDataThatJumpIsNoNetFlux) {
  for (int i = 1; i <= 24; ++i) {
    const LevelSet<2> shape(disc,
                            dealii::BoundingBox<2>({{-2 - 0.01 * i, -2.1 - 0.01 * i}, {2, 2}}));
    const auto u = solve_laplace(shape, Side::inside, Neumann<2>("if(x > 0, 1, -1)"),
                                 Tolerance(1e-2), {{0.5, 0}});
    // The sum of 4 / pi (-1)^j r^k / k^2 over the odd k = 2 j + 1.
    EXPECT_NEAR(u.at_targets().values[0], 0.62035, 1.2e-2) << i;
  }
}

TEST(BadProblem, AnOverflowInOneOfSeveralProblemsIsRefused) {
  EXPECT_THAT(
      [] {
        solve_laplace_each(circle(), Side::inside, {Dirichlet<2>("1.7e308*x"), Dirichlet<2>(1.)});
      },
      refuses_with("overflow"));
}

TEST(BadProblem, RobinCoefficientsMustGiveOneSolution) {
  EXPECT_THAT(solving(disc, Robin<2>("x > 0", 0., 1.)), refuses_with("vanish"));
  EXPECT_THAT(solving(disc, Robin<2>(-2., 1., "x")), refuses_with("singular"));
}

TEST(BadProblem, DataMustBeFinite) {
  EXPECT_THAT(solving(disc, Dirichlet<2>("sqrt(x)")), refuses_with("finite"));
  EXPECT_THAT([] { solve_laplace(circle(), Dielectric<2>(2, 1, "log(x)")); },
              refuses_with("finite"));
  EXPECT_THAT(
      [] {
        solve_laplace(circle(), Side::inside, Dirichlet<2>(1.)).value({NAN, 0});
      },
      refuses_with("finite"));
}

TEST(BadProblem, ADielectricNeedsPositivePermittivitiesAndChargesOnOneSide) {
  for (const double permittivity : {0., -1.})
    EXPECT_THAT([&] { solve_laplace(circle(), Dielectric<2>(permittivity, 1, "x")); },
                refuses_with("permittivity"));
  EXPECT_THAT(
      [] {
        solve_laplace(circle(), Dielectric<2>(2, 1, {{{0, 1}, 1}}));
      },
      refuses_with("on the boundary"));
}

TEST(BadProblem, AJumpInTheDataIsReportedIfValuesAreWantedEverywhere) {
  const auto u =
      solve_laplace(circle(), Side::inside, Dirichlet<2>("x + 0.5*y > 1"), Tolerance(1e-2));
  EXPECT_FALSE(u.report().within_tolerance);
  EXPECT_THAT(u.report().warnings, Contains(HasSubstr("not smooth near")));
  EXPECT_NEAR(u.value({0, 0}), std::atan2(0.8, 0.6) / (2 * M_PI), 1e-4);
}

} // namespace
} // namespace ibim::test
