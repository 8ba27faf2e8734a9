#include "expectations.h"

#include "meshes.h"
#include "placement.h"
#include "quadrature/levels/evidence.h"
#include "quadrature/levels/levels.h"
#include "quadrature/make_rule.h"
#include "scans.h"

namespace ibim::test {
namespace {

/// Poisson's kernel for a point at 1 + `gap`, in the coordinates of a Placement.
std::string poisson_kernel(const unsigned int dim, const double gap) {
  return formula("((U - ", 1 + gap, ")^2 + V^2", dim == 3 ? " + W^2)^-1.5" : ")^-1");
}

template <int dim>
Integral<dim - 1> expect_peak(const unsigned int seed, const double gap, const double tolerance) {
  SCOPED_TRACE(formula("seed ", seed, ", gap ", gap, ", tolerance ", tolerance));
  Placement<dim> place(seed);
  auto found = integrate(place.level_set(dim == 3 ? "U^2 + V^2 + W^2 - 1" : "U^2 + V^2 - 1"),
                         place.placed(poisson_kernel(dim, gap)), Tolerance(tolerance));
  const double exact = (dim == 3 ? 4 * M_PI / (1 + gap) : 2 * M_PI) / (gap * (2 + gap));
  expect_within(tolerance, found, found.value / std::pow(place.scale, dim - 1) / exact - 1);
  return found;
}

TEST(Levels, KeepTheIslandsBetweenZonesThatHaveNoSample) {
  using namespace internal;
  const std::shared_ptr<const Shape> shape = circle().internal_shape();
  constexpr double spacing = 2e-3;
  for (unsigned int step = 1; step <= 30; ++step) {
    GridPlan plan{Resolution::for_integrals(Tolerance(1e-10))};
    const std::vector<ComponentGroup> groups = plan.survey(*shape, {}, infinity);
    const std::shared_ptr<Features> features =
        FeatureSearch{*shape, nullptr, groups, {}, false, 1e-10}.run();
    features->samples = {{{{{-1, 0, 0}}, {{-1, 0, 0}}, 1, {0}}, spacing}};
    for (const double angle : {0.003 * step, -0.003 * step})
      features->spots.push_back({{{std::cos(angle), std::sin(angle), 0}},
                                 spacing / 16 * plan.resolution.cells_per_radius});
    plan.levels = std::make_shared<Levels>(*shape, features, plan.resolution, spacing);
    EXPECT_NEAR(make_rule(shape, groups, plan, {}, infinity)->measure, 2 * M_PI, 1e-9) << step;
  }
}

TEST(Levels, AreNotMadeForRoundingWhereSmoothDataVanish) {
  const auto found = integrate(star(), "log((x - 2)^2 + (y - 1)^2)", Tolerance(1e-12));
  EXPECT_TRUE(found.within_tolerance);
  EXPECT_LT(found.n_nodes, 2 * integrate(star(), 1., Tolerance(1e-12)).n_nodes);
}

TEST(Levels, FollowAPeakOfAnyWidthToAnyTolerance) {
  for (unsigned int seed = 0; seed < 24; ++seed)
    expect_peak<2>(7 * seed, std::pow(10, -2. - seed % 4), std::pow(10, -3. - seed % 7));
  for (unsigned int seed = 0; seed < 6; ++seed)
    expect_peak<3>(7 * seed, std::pow(10, -2. - seed % 3), std::pow(10, -3. - seed % 4));
}

TEST(Levels, APeakTenTimesNarrowerTakesLessThanTwiceTheNodes) {
  EXPECT_LT(expect_peak<3>(11, 1e-4, 1e-5).n_nodes, 2 * expect_peak<3>(11, 1e-3, 1e-5).n_nodes);
}

TEST(Levels, FindAPeakOfAFormulaThatNoNodeIsOn) {
  for (unsigned int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const double width = std::pow(10, -2. - seed % 4);
    const double tolerance = std::pow(10, -3. - seed % 3);
    Placement<3> place(7 * seed);
    // On the unit sphere a Gaussian of the chord has the integral that it has on a plane.
    const auto found =
        integrate(place.level_set("U^2 + V^2 + W^2 - 1"),
                  place.placed(formula("U^2 + exp(-((U - 0.6)^2 + (V - 0.8)^2 + W^2)/",
                                       width * width, ")/", width * width)),
                  Tolerance(tolerance));
    expect_within(tolerance, found, found.value / (place.scale * place.scale * 7 * M_PI / 3) - 1);
  }
}

TEST(Levels, FindPeaksThatAreNarrowOnlyAlongTheShape) {
  const auto smooth = integrate(sphere(), "1 + 1e6*exp(1e6*(0.6*x + 0.8*z - 1))", Tolerance(1e-5));
  expect_within(1e-5, smooth, smooth.value / (6 * M_PI) - 1);
  const auto sharp = integrate(sphere(), "1 + 1e6*(0.6*x + 0.8*z > 1 - 1e-6)", Tolerance(1e-5));
  expect_within(1e-5, sharp, sharp.value / (6 * M_PI) - 1);
}

TEST(Levels, FindAPeakOfAFunctionThatOneNodeIsOn) {
  constexpr double width = 1e-3;
  const Point<3> top = integrate(sphere(), 1., Tolerance(1e-5)).quadrature.point(17);
  const auto found = integrate(
      sphere(),
      [&](const Point<3> &p) {
        return 1 + std::exp(-p.distance_square(top) / (width * width)) / (width * width);
      },
      Tolerance(1e-5));
  expect_within(1e-5, found, found.value / (5 * M_PI) - 1);
}

TEST(Levels, ARidgeThatNoGridResolvesIsNamed) {
  const auto found = integrate(sphere(), "1 + 1e6*exp(-1e12*(z - 0.3)^2)", Tolerance(1e-4));
  EXPECT_FALSE(found.within_tolerance);
  EXPECT_THAT(found.warnings, Contains(HasSubstr(", 0.3)")));
}

TEST(Levels, GoWhereTheErrorCrowdsAndNotWhereItIsSpread) {
  Resolution resolution = Resolution::for_integrals(Tolerance(1e-3));
  resolution.spacing = 0.02;
  const auto rule = ImplicitSurfaceQuadrature<2>(torus(), resolution).internal_rule();
  std::vector<double> errors(rule->size(), 1);
  EXPECT_TRUE(internal::evidence_from(*rule, {}, errors).spots.empty());
  errors[100] = 1e12;
  const std::vector<internal::Spot> spots = internal::evidence_from(*rule, {}, errors).spots;
  ASSERT_EQ(spots.size(), 1);
  EXPECT_EQ(spots[0].point, rule->nodes[100].point);
}

TEST(Levels, FindTinyPiecesOfAScan) {
  const SampledLevelSet<3> ball(
      voxels({32, 32, 32}, {0.1, 0.1, 0.1}, [](const Point<3> &p) { return p.square() - 1; }));
  const auto found = integrate(ball.where("abs(0.6*x + 0.8*z) > 0.99999"), 1., Tolerance(1e-3));
  expect_within(1e-3, found, found.value / (4 * M_PI * 1e-5) - 1);
  EXPECT_EQ(found.n_components, 2);
}

TEST(Levels, FollowAPeakOnACurveWithEndsIn3D) {
  const auto found = integrate(ParametricCurve<3>({"0.6*t", "0.8*t", "1"}, -1, 2),
                               "1/(x^2 + y^2 + 1e-8)", Tolerance(1e-8));
  expect_within(1e-8, found, found.value / (1e4 * (std::atan(1e4) + std::atan(2e4))) - 1);
}

TEST(Seams, GiveAnIntegrandThatJumpsOrHasAKinkAllItsDigits) {
  const auto cap = integrate(sphere(), "(0.6*x + 0.8*z > 0.3) + abs(y)", Tolerance(1e-10));
  expect_within(1e-10, cap, cap.value / (2 * M_PI * 1.7) - 1);

  // The second seam lies in a face.
  const Cubes cube = Cubes().add(2);
  const auto band = integrate(TriangleMesh(cube.vertices, cube.triangles),
                              "(x > 0.3) + (z*(y + 2) > y + 2)", Tolerance(1e-10));
  expect_within(1e-10, band, band.value / (4 + 8 * 0.7) - 1);
}

TEST(Levels, FollowAnIntegrandThatJumps) {
  const auto found = integrate(circle(), "x > 0.3", Tolerance(1e-9));
  expect_within(1e-9, found, found.value / (2 * std::acos(0.3)) - 1);
}

TEST(Levels, EndAtAPoleThatHasNoIntegralAndNameItsPlace) {
  const auto found = integrate(circle(), "1/((x - 0.6)^2 + (y - 0.8)^2 + 1e-40)", Tolerance(1e-6));
  EXPECT_FALSE(found.within_tolerance);
  EXPECT_THAT(found.warnings, Contains(HasSubstr("(0.6, 0.8)")));
}

TEST(Levels, KeepTheComponentsOfANeedleBesideABall) {
  const LevelSet<3> pair("min(x^2 + 900*(y^2 + z^2) - 1, x^2 + (y - 0.6)^2 + z^2 - 0.25)",
                         cube<3>(2));
  const auto found = integrate(pair, 1., Tolerance(1e-9));
  EXPECT_EQ(found.n_components, 2);
  expect_within(1e-9, found, found.value / (M_PI + ellipsoid_area(1, 1. / 30, 1. / 30)) - 1);
}

TEST(Levels, GiveARuleThatAMeshCanShareOut) {
  const auto found = integrate(circle(), "1/((x - 1.00001)^2 + y^2)", Tolerance(1e-8));
  EXPECT_LT(found.spacing, 1e-5);
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 7, -1.5, 1.5);
  EXPECT_NEAR(flux_by_cells<2>(found.quadrature, mesh), 2 * M_PI, 1e-7);
}

} // namespace
} // namespace ibim::test
