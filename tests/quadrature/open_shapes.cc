#include "expectations.h"

#include <ibim/ibim.h>

#include "shapes.h"

namespace ibim::test {
namespace {

template <int dim, int spacedim>
Integral<dim, spacedim> expect_measure(const Geometry<dim, spacedim> &shape, const double exact,
                                       const double tolerance) {
  auto measure = integrate(shape, 1., Tolerance(tolerance));
  expect_within(tolerance, measure, measure.value / exact - 1);
  return measure;
}

/// The trapezoidal rule over [0, 2 pi].
template <typename Function>
double periodic_integral(const Function &f) {
  double sum = 0;
  for (int i = 0; i < 512; ++i)
    sum += f(M_PI * i / 256) * M_PI / 256;
  return sum;
}

TEST(Where, ATiltedCapHasArchimedesIntegrals) {
  const auto cap = integrate_each(sphere().where("(x + 2*y + 2*z)/3 > 0.4"),
                                  {1., "exp((x + 2*y + 2*z)/3)"}, Tolerance(1e-10));
  expect_within(1e-10, cap, cap.values[0] / (1.2 * M_PI) - 1);
  expect_within(1e-10, cap, cap.values[1] / (2 * M_PI * (M_E - std::exp(0.4))) - 1);
  EXPECT_FALSE(cap.volume.has_value());
}

TEST(Where, ACurvedCutOfATorusKeepsItsOuterHalf) {
  expect_measure(torus().where("x^2 + y^2 > 0.5625"), torus_area / 2 + M_PI / 4, 1e-9);
}

TEST(Where, CornersAreKeptSharpHoweverTheyAreWritten) {
  expect_measure(sphere().where("y > 0.3*x").where("x + 0.3*y"), M_PI, 1e-9);
  expect_measure(sphere().where("(x > 0)*(y > 0)*(z > 0)"), M_PI / 2, 1e-9);
  expect_measure(sphere().where("(x > 0) + min(y > 0, z > 0)"), 2.5 * M_PI, 1e-9);
  expect_measure(sphere().where("2*min(0.3*x - y, x + 0.3*y)"), 3 * M_PI, 1e-9);
}

TEST(Where, CountsThePiecesThatAreLeft) {
  EXPECT_EQ(expect_measure(sphere().where("abs(z) > 0.3"), 2.8 * M_PI, 1e-9).n_components, 2);
  EXPECT_EQ(expect_measure(sphere().where("abs(z) < 0.3"), 1.2 * M_PI, 1e-9).n_components, 1);
}

TEST(Where, ACutThatOnlyTouchesChangesNothing) {
  EXPECT_TRUE(expect_measure(sphere().where("z < 1"), 4 * M_PI, 1e-11).volume.has_value());
}

TEST(Where, AnIntegrandThatEndsAtTheCutConvergesSlowlyAndHonestly) {
  const auto integral = integrate(circle().where("y > 0.2*x"), "sqrt(y - 0.2*x)", Tolerance(1e-4));
  expect_within(1e-4, integral, integral.value / (std::pow(1.04, 0.25) * std::beta(0.75, 0.5)) - 1);
}

TEST(Where, OneThatLeavesNothingOrIsUndefinedIsRefused) {
  EXPECT_THAT([] { integrate(sphere().where("z > 2"), 1.); }, refuses_with("leaves nothing"));
  EXPECT_THAT([] { integrate(sphere().where("sqrt(z) - 0.5"), 1.); },
              refuses_with("not defined at ("));
  EXPECT_THAT([] { solve_laplace(sphere().where("z"), Side::inside, Dirichlet<3>(1.)); },
              refuses_with("is open"));
}

TEST(Where, ASlitBetweenTheNodesIsLeftOut) {
  Options options(Tolerance(1e-6));
  options.max_memory = 20'000'000;
  const auto area = integrate(sphere().where("abs(z - 0.123) > 1e-5"), 1., options);
  EXPECT_FALSE(area.volume.has_value());
  expect_within(1e-6, area, area.value / (4 * M_PI * (1 - 1e-5)) - 1);
}

TEST(Box, AShapeThatLeavesItIsCutAtFullAccuracy) {
  const LevelSet<3> cap("x^2 + y^2 + z^2 - 1", dealii::BoundingBox<3>({{-2, -2, 0.3}, {2, 2, 2}}));
  EXPECT_THAT(expect_measure(cap, 1.4 * M_PI, 1e-9).warnings,
              Contains(HasSubstr("leaves the box")));
  expect_measure(LevelSet<3>("x + y + z", cube<3>(1)), 3 * std::sqrt(3.), 1e-9);
  expect_measure(LevelSet<2>("y - x^2", cube<2>(1)), std::sqrt(5.) + std::asinh(2.) / 2, 1e-11);
}

TEST(Box, CutsThatCoincideCountOnce) {
  expect_measure(LevelSet<3>("x - y", cube<3>(1)), 4 * M_SQRT2, 1e-9);
  expect_measure(
      LevelSet<3>("x^2 + y^2 + z^2 - 1", dealii::BoundingBox<3>({{-2, -2, 0}, {2, 2, 2}}))
          .where("z > 0"),
      2 * M_PI, 1e-9);
}

TEST(Box, AShapeThatTouchesItIsWhole) {
  EXPECT_THAT(
      expect_measure(LevelSet<3>("x^2 + y^2 + z^2 - 1", cube<3>(1)), 4 * M_PI, 1e-12).warnings,
      testing::IsEmpty());
}

TEST(Box, ACapTooSmallForTheNodesToSeeIsNotOverlooked) {
  const auto length =
      integrate(LevelSet<2>("x^2 + y^2 - 1", dealii::BoundingBox<2>({{-2, -2}, {2, 0.99999}})), 1.,
                Tolerance(1e-8));
  expect_honest(length, length.value / (2 * M_PI - 2 * std::acos(0.99999)) - 1);
}

TEST(Curve, OpenOnesHaveTheirLengths) {
  EXPECT_FALSE(
      expect_measure(ParametricCurve<2>({"0.75*cos(t)", "0.75*sin(t)"}, 0.3, 2.5), 1.65, 1e-11)
          .volume.has_value());
  expect_measure(ParametricCurve<3>({"0.75*cos(t)", "0.75*sin(t)", "t/4"}, 0, 100),
                 100 * std::hypot(0.75, 0.25), 1e-10);
  expect_measure(ParametricCurve<3>({"t", "0", "0"}, -1, 2), 3, 1e-10);
}

TEST(Curve, MayRunOverItselfOrCrossItself) {
  expect_measure(ParametricCurve<2>({"cos(t)", "sin(t)"}, 0, 9), 9, 1e-10);
  const double eight =
      periodic_integral([](const double t) { return std::hypot(std::cos(t), std::cos(2 * t)); });
  expect_measure(ParametricCurve<2>({"sin(t)", "sin(2*t)/2"}, 0, 2 * M_PI), eight, 1e-10);
}

TEST(Curve, ATrefoilHasItsLength) {
  const double length = periodic_integral([](const double t) {
    return std::hypot(std::cos(t) + 4 * std::cos(2 * t), 4 * std::sin(2 * t) - std::sin(t),
                      3 * std::cos(3 * t));
  });
  expect_measure(
      ParametricCurve<3>({"sin(t) + 2*sin(2*t)", "cos(t) - 2*cos(2*t)", "-sin(3*t)"}, 0, 2 * M_PI),
      length, 1e-12);
}

TEST(Curve, AClosedOneInThePlaneEnclosesARegionWhicheverWayItRuns) {
  const ParametricCurve<2> ellipse({"cos(t)", "-sin(t)/2"}, 0, 2 * M_PI);
  EXPECT_NEAR(integrate(ellipse, "x*nx", Tolerance(1e-10)).value, M_PI / 2, 1e-9);
  EXPECT_NEAR(solve_laplace(ellipse, Side::inside, Dirichlet<2>("x*y"), Tolerance(1e-8))
                  .value({0.6, 0.399}),
              0.2394, 1e-8);
}

TEST(Curve, CuspsGetATrueEstimate) {
  const auto length =
      integrate(ParametricCurve<2>({"cos(t)^3", "sin(t)^3"}, 0, 2 * M_PI), 1., Tolerance(1e-3));
  expect_within(1e-3, length, length.value / 6 - 1);
  EXPECT_THAT(length.warnings, testing::IsEmpty());
}

TEST(Curve, BadOnesAreRefused) {
  EXPECT_THAT(
      [] {
        ParametricCurve<2>({"t", "log(t)"}, -1, 1);
      },
      refuses_with("not finite at t = -1"));
  EXPECT_THAT([] { ParametricCurve<2>({"t", "t"}, 1, 1); }, refuses_with("range"));
  EXPECT_THAT([] { ParametricCurve<2>({"1", "2"}, 0, 1); }, refuses_with("single point"));
}

TEST(Intersection, ACylinderMeetsASaddle) {
  expect_measure(LevelSetIntersection("x^2 + y^2 - 1", "z - x*y", cube<3>(1.5)),
                 periodic_integral([](const double t) { return std::hypot(1, std::cos(2 * t)); }),
                 1e-11);
}

TEST(Intersection, APlaneCutsATorusInTwoCirclesThatEachTurnOnce) {
  const auto turning = integrate(LevelSetIntersection(torus_formula, "z - 0.1", cube<3>(1.25)),
                                 "curvature", Tolerance(1e-10));
  expect_within(1e-10, turning, turning.value / (4 * M_PI) - 1);
  EXPECT_EQ(turning.n_components, 2);
  EXPECT_THAT([] { LevelSetIntersection(torus_formula, "z - 1", cube<3>(1.25)); },
              refuses_with("nowhere zero together"));
}

TEST(Components, NoneIsMissedHoweverSmallOrFar) {
  const LevelSet<3> shape("min(x^2 + y^2 + z^2 - 1, (x - 1.01)^2 + y^2 + z^2 - 1e-8, (x - 700)^2 + "
                          "(y + 300)^2 + z^2 - 4e-4)",
                          cube<3>(1000));
  const auto handles = integrate(shape, "gaussian_curvature", Tolerance(1e-8));
  expect_within(1e-8, handles, handles.value / (12 * M_PI) - 1);
  EXPECT_EQ(handles.n_components, 3);
  EXPECT_LT(handles.n_nodes, 50'000);
}

TEST(Components, ACellThatCannotBeDecidedIsNamed) {
  const LevelSet<2> shape("(x^2 + y^2 - 1) * ((x - 1.25)^2 + y^2)", cube<2>(2));
  EXPECT_THAT(integrate(shape, 1.).warnings, Contains(HasSubstr("at (1.25,")));
}

TEST(Rounding, AShapeFarFromTheOriginKeepsTheDigitsThatItsCoordinatesHave) {
  const LevelSet<2> far("(x - 1e6)^2 + y^2 - 1", cube<2>(2, {1e6, 0}));
  expect_measure(far, 2 * M_PI, 1e-8);
  const auto length = integrate(far, 1., Tolerance(1e-13));
  EXPECT_THAT(length.warnings, Contains(HasSubstr("Rounding")));
  expect_honest(length, length.value / (2 * M_PI) - 1);
}

TEST(Corners, BallsThatTouchGetATrueEstimate) {
  const auto area = integrate(LevelSet<3>("(abs(x) - 0.5)^2 + y^2 + z^2 - 0.25", cube<3>(1.5)), 1.,
                              Tolerance(1e-9));
  EXPECT_LT(area.error_estimate, 1e-2);
  expect_honest(area, area.value / (2 * M_PI) - 1);
}

TEST(Corners, FacesAreIntegratedUpToTheirEdges) {
  for (const auto &[text, area] : std::vector<std::pair<std::string, double>>{
           {"max(abs(x + 0.2*y), abs(y - 0.2*x), abs(z)) - 0.5", 2 / 1.04 + 4 / std::sqrt(1.04)},
           {"max(sqrt(x^2 + y^2) + z - 1, -z)", M_PI * (1 + M_SQRT2)},
           {"(abs(x) - 0.4)^2 + y^2 + z^2 - 0.25", 1.8 * M_PI}}) {
    SCOPED_TRACE(text);
    const auto found = integrate(LevelSet<3>(text, cube<3>(1.5)), 1., Tolerance(1e-9));
    expect_within(1e-9, found, found.value / area - 1);
  }
}

} // namespace
} // namespace ibim::test
