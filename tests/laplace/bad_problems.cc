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

TEST(BadProblem, ACornerIsReportedWithAnHonestEstimate) {
  const Charge<2> charge{{2, 1}};
  const auto u = solve_laplace(LevelSet<2>("max(abs(x + 0.2*y), abs(y - 0.2*x)) - 1", cube<2>(2)),
                               Side::inside, Dirichlet<2>(charge), Tolerance(1e-10), {{0.3, 0.2}});
  EXPECT_FALSE(u.report().within_tolerance);
  EXPECT_THAT(u.report().warnings, Contains(HasSubstr("corner")));
  expect_honest(u.report(), u.at_targets().values[0] - charge({0.3, 0.2}));
  EXPECT_LT(u.report().error_estimate, 1e-2);
}

} // namespace
} // namespace ibim::test
