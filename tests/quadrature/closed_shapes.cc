#include "expectations.h"

#include <ibim/ibim.h>

#include "shapes.h"

#include <deal.II/base/function_lib.h>
#include <deal.II/base/multithread_info.h>

#include <numeric>

namespace ibim::test {
namespace {

TEST(Integrate, TorusAreaMeetsEachTolerance) {
  for (const double tolerance : {1e-2, 1e-4, 1e-6, 1e-9, 1e-12}) {
    const auto area = integrate(torus(), 1., Tolerance(tolerance));
    expect_within(tolerance, area, area.value / torus_area - 1);
    EXPECT_EQ(area.n_components, 1);
  }
}

TEST(Integrate, EllipsoidHasLegendresAreaAndItsVolume) {
  const auto area = integrate(ellipsoid(), 1., Tolerance(1e-10));
  expect_within(1e-10, area, area.value / ellipsoid_area(1, 0.6, 0.4) - 1);
  EXPECT_NEAR(area.volume.value_or(0) / (0.32 * M_PI), 1, 1e-10);
}

TEST(Integrate, EllipseHasTheLengthOfItsEllipticIntegral) {
  const auto length = integrate(LevelSet<2>("x^2 + 4*y^2 - 1", cube<2>(2)), 1., Tolerance(1e-12));
  expect_within(1e-12, length, length.value / ellipse_length(1, 0.5) - 1);
}

TEST(Integrate, TotalCurvatureCountsHandlesAndTurns) {
  EXPECT_NEAR(integrate(ellipsoid(), "gaussian_curvature", Tolerance(1e-9)).value, 4 * M_PI,
              4 * M_PI * 1e-9);
  EXPECT_NEAR(integrate(torus(), "gaussian_curvature", Tolerance(1e-9)).value, 0, 8 * M_PI * 1e-9);
  EXPECT_NEAR(integrate(star(), "curvature", Tolerance(1e-10)).value, 2 * M_PI, 1e-8);
}

TEST(Integrate, EveryFormOfIntegrandGivesTheSecondMomentOfASphere) {
  const dealii::Functions::Monomial<3> monomial(Point<3>(2, 0, 0));
  const std::vector<SurfaceFunction<3>> forms{
      "x^2", std::string("x*nx"), monomial, [](const Point<3> &p) { return p[0] * p[0]; },
      [](const SurfacePoint<3> &at) { return at.point[1] * at.normal[1]; }};
  for (const auto &integrand : forms)
    EXPECT_NEAR(integrate(sphere(), integrand, Tolerance(1e-9)).value / (4 * M_PI / 3), 1, 1e-9);
}

TEST(Integrate, RefinesForAnIntegrandThatIsFinerThanTheShape) {
  const auto integral = integrate(circle(), "cos(40*x)", Tolerance(1e-10));
  expect_within(1e-10, integral, (integral.value - 2 * M_PI * std::cyl_bessel_j(0, 40)) / 4);
}

TEST(Integrate, ZeroGivesZero) {
  const auto integral = integrate(sphere(), 0.);
  EXPECT_EQ(integral.value, 0);
  EXPECT_TRUE(integral.within_tolerance);
}

TEST(Integrate, AnUnboundedInsideGivesTheEnclosedVolumeAndAWarning) {
  const auto integral = integrate(LevelSet<2>("1 - x^2 - y^2", cube<2>(2)), 1.);
  EXPECT_NEAR(integral.volume.value_or(0), M_PI, 1e-5);
  EXPECT_THAT(integral.warnings, Contains(HasSubstr("not bounded")));
}

TEST(Integrate, DoesNotDependOnTheNumberOfThreads) {
  dealii::MultithreadInfo::set_thread_limit(1);
  const double serial = integrate(torus(), "exp(x)", Tolerance(1e-9)).value;
  dealii::MultithreadInfo::set_thread_limit();
  EXPECT_EQ(integrate(torus(), "exp(x)", Tolerance(1e-9)).value, serial);
}

TEST(Integrate, BadInputIsNamed) {
  EXPECT_THAT([] { integrate(sphere(), "sqrt(x)"); }, refuses_with("not finite at"));
  EXPECT_THAT([] { integrate(sphere(), 1e308); }, refuses_with("too large"));
  for (const double tolerance : {0., -1e-6, 1., std::nan("")})
    EXPECT_THAT([&] { Tolerance{tolerance}; }, refuses_with("tolerance"));
}

TEST(Integrate, TooLittleMemoryGivesTheBestResultAndSaysSo) {
  Options options(Tolerance(1e-12));
  options.max_memory = 1 << 20;
  const auto area = integrate(torus(), 1., options);
  EXPECT_FALSE(area.within_tolerance);
  EXPECT_THAT(area.warnings, Contains(HasSubstr("memory")));
  expect_honest(area, area.value / torus_area - 1);
}

Resolution grid(const double spacing, const double half_width_in_cells) {
  Resolution resolution;
  resolution.spacing = spacing;
  resolution.half_width_in_cells = half_width_in_cells;
  return resolution;
}

TEST(Quadrature, ErrorFallsExponentiallyWithTheTubesWidth) {
  for (const double width : {2., 3., 4., 5.}) {
    const Resolution resolution = grid(0.16 / width, width);
    const double area = integrate(ImplicitSurfaceQuadrature<2>(torus(), resolution), 1.).value;
    EXPECT_LT(std::abs(area / torus_area - 1),
              2 * std::exp(-2 * M_PI * resolution.sharpness * width));
  }
}

TEST(Quadrature, ATubeAwayFromTheCentresOfCurvatureNeedsFewerNodes) {
  for (const double sign : {1, -1}) {
    const LevelSet<3> shape(formula(sign, "*(", ellipsoid_formula, ")"), cube<3>(1.25));
    Resolution resolution = Resolution::for_integrals(Tolerance(1e-9));
    const auto offset = integrate(ImplicitSurfaceQuadrature<2>(shape, resolution), 1.);
    EXPECT_NEAR(offset.value / ellipsoid_area(1, 0.6, 0.4), 1, 5e-9);
    resolution.may_offset_tube = false;
    EXPECT_LT(3 * offset.n_nodes, ImplicitSurfaceQuadrature<2>(shape, resolution).size());
  }
}

TEST(Quadrature, TakesExactlyTheNodesOfTheTube) {
  const ImplicitSurfaceQuadrature<2> quadrature(sphere(), grid(0.125, 2.5));
  std::size_t count = 0;
  for (int i = -12; i <= 12; ++i)
    for (int j = -12; j <= 12; ++j)
      for (int k = -12; k <= 12; ++k)
        count += std::abs(std::sqrt(i * i + j * j + k * k) - 8) < 2.5 ? 1 : 0;
  EXPECT_EQ(quadrature.size(), count);
}

TEST(Quadrature, CostFollowsTheShapeAndNotTheBox) {
  const ImplicitSurfaceQuadrature<2> quadrature(LevelSet<3>("x^2 + y^2 + z^2 - 1", cube<3>(1e6)),
                                                grid(0.1, 3), {10 << 20});
  EXPECT_NEAR(integrate(quadrature, 1.).value, 4 * M_PI, 1e-6);
}

TEST(Quadrature, ConvertsToDealII) {
  const auto converted =
      ImplicitSurfaceQuadrature<1>(circle(), Resolution::for_integrals(Tolerance(1e-9)))
          .to_deal_ii();
  EXPECT_NEAR(std::accumulate(converted.get_weights().begin(), converted.get_weights().end(), 0.),
              2 * M_PI, 1e-8);
  for (unsigned int i = 0; i < converted.size(); ++i)
    EXPECT_LT((converted.normal_vector(i) - converted.point(i)).norm(), 1e-9);
}

TEST(Quadrature, AGridThatCannotFitOrMakesNoSenseIsRefused) {
  EXPECT_THAT([] { ImplicitSurfaceQuadrature<2>(sphere(), grid(1e-6, 3)); },
              refuses_with<ResourceLimit>("memory"));
  EXPECT_THAT([] { ImplicitSurfaceQuadrature<2>(sphere(), grid(-0.1, 3)); },
              refuses_with("spacing"));
}

} // namespace
} // namespace ibim::test
