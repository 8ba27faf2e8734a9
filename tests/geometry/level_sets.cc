#include "expectations.h"

#include <ibim/ibim.h>

#include "shapes.h"

#include <deal.II/base/function_signed_distance.h>

namespace ibim::test {
namespace {

template <typename Function>
Samples<3> sample(const Function &function, const dealii::TableIndices<3> &size,
                  const dealii::BoundingBox<3> &box) {
  Samples<3> samples(dealii::Table<3, double>(size[0], size[1], size[2]), box);
  for (unsigned int i = 0; i < size[0]; ++i)
    for (unsigned int j = 0; j < size[1]; ++j)
      for (unsigned int k = 0; k < size[2]; ++k)
        samples.values(i, j, k) = function(samples.origin + i * samples.steps[0] +
                                           j * samples.steps[1] + k * samples.steps[2]);
  return samples;
}

double unit_ball(const Point<3> &p) {
  return p.norm_square() - 1;
}

TEST(LevelSet, ALambdaMayBeAsSteepAsAPhaseField) {
  for (const double width : {0.1, 0.02})
    for (const double tolerance : {1e-2, 1e-4, 1e-6, 1e-8}) {
      const LevelSet<2> shape([=](const Point<2> &p) { return std::tanh((p.norm() - 1) / width); },
                              cube<2>(2));
      const auto found = integrate(shape, 1., Tolerance(tolerance));
      expect_within(tolerance, found, found.value / (2 * M_PI) - 1);
    }
}

TEST(LevelSet, ClosestPointOnATorusLiesOnTheRayFromItsCore) {
  const Point<3> core(0.75 * std::cos(2.), 0.75 * std::sin(2.), 0);
  const auto direction = std::cos(1.) * core / 0.75 + Point<3>(0, 0, std::sin(1.));
  for (const double distance : {-0.2, 0., 0.1, 2.}) {
    const SurfacePoint<3> projection = torus().closest_point(core + (0.25 + distance) * direction);
    EXPECT_LT(projection.point.distance(core + 0.25 * direction), 1e-13);
    EXPECT_LT((projection.normal - direction).norm(), 1e-13);
    const double around_axis = std::cos(1.) / (0.75 + 0.25 * std::cos(1.));
    EXPECT_NEAR(projection.curvature, 4 + around_axis, 1e-11);
    EXPECT_NEAR(projection.gaussian_curvature, 4 * around_axis, 1e-11);
  }
}

TEST(LevelSet, NeedNotBeADistance) {
  const LevelSet<3> steep("exp(9*x) * (x^2 + y^2 + z^2 - 1)", cube<3>(1.5));
  EXPECT_LT(steep.closest_point({0.4, 0.8, 0.8}).point.distance(Point<3>(1, 2, 2) / 3), 1e-13);
  EXPECT_NEAR(integrate(steep, 1., Tolerance(1e-9)).value, 4 * M_PI, 4 * M_PI * 1e-9);
}

TEST(LevelSet, ALambdaGivesTheSameAreaAsItsFormula) {
  const LevelSet<3> shape(
      [](const Point<3> &p) {
        return std::pow(std::hypot(p[0], p[1]) - 0.75, 2) + p[2] * p[2] - 0.0625;
      },
      cube<3>(1.25));
  const auto area = integrate(shape, 1., Tolerance(1e-10));
  expect_within(1e-10, area, area.value / torus_area - 1);
}

TEST(LevelSet, ADealIIFunctionServesWithOrWithoutItsDerivatives) {
  const dealii::Functions::SignedDistance::Sphere<2> disc({0.1, 0.2}, 0.7);
  for (const Derivatives derivatives : {Derivatives::by_differences, Derivatives::from_function}) {
    const auto length = integrate(LevelSet<2>(disc, cube<2>(1), derivatives), 1., Tolerance(1e-11));
    expect_within(1e-11, length, length.value / (1.4 * M_PI) - 1);
  }
}

TEST(LevelSet, MayAskAnotherShapeForItsClosestPoints) {
  const LevelSet<2> inner = circle();
  const auto offset = [&](const Point<2> &p) {
    const auto projection = inner.closest_point(p);
    return (p - projection.point) * projection.normal - 0.25;
  };
  const dealii::BoundingBox<2> right_of_the_centre({{0.5, -1.5}, {1.5, 1.5}});
  const auto length = integrate(LevelSet<2>(offset, right_of_the_centre), 1., Tolerance(1e-6));
  expect_within(1e-6, length, length.value / (2.5 * std::acos(0.4)) - 1);
}

TEST(LevelSet, OneThatDoesNotPassThroughZeroIsRefused) {
  EXPECT_THAT([] { LevelSet<3>("x^2 + y^2 + z^2 + 1", cube<3>(2)); }, refuses_with("nowhere zero"));
  EXPECT_THAT([] { LevelSet<2>("sqrt(-1 - x^2)", cube<2>(2)); }, refuses_with("not defined"));
  for (const char *text : {"(x^2 + y^2 - 1)^2", "abs(x^2 + y^2 - 1)", "x^2 + y^2",
                           "if(x^2 + y^2 < 1, -1, 1)", "0", "1/(x^2 + y^2 - 1)"})
    EXPECT_THAT([&] { LevelSet<2>(text, cube<2>(2)); }, refuses_with("sign")) << text;
  EXPECT_THAT([] { LevelSet<2>([](const Point<2> &) { return 1.; }, cube<2>(2)); },
              refuses_with("through zero"));
}

TEST(LevelSet, ABadBoxOrAThirdCoordinateInThePlaneIsRefused) {
  EXPECT_THAT([] { LevelSet<2>("x", cube<2>(0)); }, refuses_with("box"));
  EXPECT_THAT([] { LevelSet<2>("x + z", cube<2>(1)); }, refuses_with("'z' is unknown"));
}

TEST(SampledLevelSet, ReproducesAQuadricExactlyUpToTheBorder) {
  const auto quadric = [](const Point<3> &p) {
    return p[0] * p[0] + p[1] * p[1] / 0.36 + p[2] * p[2] / 0.16 - 1;
  };
  const SampledLevelSet<3> shape(sample(
      quadric, {9, 14, 5}, dealii::BoundingBox<3>({{-1.01, -0.7, -0.41}, {1.2, 0.61, 0.5}})));
  const auto area = integrate(shape, 1., Tolerance(1e-8));
  expect_within(1e-8, area, area.value / ellipsoid_area(1, 0.6, 0.4) - 1);
}

TEST(SampledLevelSet, ConvergesAtSixthOrder) {
  const auto error = [](const unsigned int n) {
    const auto gaussian = [](const Point<3> &p) { return std::exp(-p.norm_square()); };
    const SampledLevelSet<3> shape(sample(gaussian, {n, n, n}, cube<3>(2.5)), std::exp(-1.));
    const ImplicitSurfaceQuadrature<2> quadrature(shape,
                                                  Resolution::for_integrals(Tolerance(1e-6)));
    double largest = 0;
    for (std::size_t i = 0; i < quadrature.size(); ++i)
      largest = larger(largest, std::abs(quadrature.point(i).norm() - 1));
    return largest;
  };
  EXPECT_GT(std::log2(error(21) / error(41)), 5.5);
}

TEST(SampledLevelSet, InsideIsTheSideAwayFromTheBorderUnlessItIsNamed) {
  const Samples<3> high =
      sample([](const Point<3> &p) { return -unit_ball(p); }, {12, 12, 12}, cube<3>(1.5));
  EXPECT_NEAR(SampledLevelSet<3>(high).closest_point({2, 0, 0}).normal[0], 1, 1e-12);
  EXPECT_NEAR(SampledLevelSet<3>(high, 0, InsideValues::below).closest_point({2, 0, 0}).normal[0],
              -1, 1e-12);
}

TEST(SampledLevelSet, FollowsObliqueAxes) {
  Samples<3> samples = sample(unit_ball, {12, 12, 12}, cube<3>(1.5));
  samples.steps[0] += 0.5 * samples.steps[1]; // A shear keeps the volume.
  samples.steps[2] *= -1;
  EXPECT_NEAR(integrate(SampledLevelSet<3>(samples), 1., Tolerance(1e-8)).volume.value_or(0),
              4 * M_PI / 3, 1e-7);
}

TEST(SampledLevelSet, ASpeckSmallerThanAVoxelDoesNotDictateTheGrid) {
  const auto scan = [](const Point<3> &p) {
    return std::min(p.norm() - 1, p.distance({1.3, 1.3, 1.3}) - 0.01);
  };
  const auto area =
      integrate(SampledLevelSet<3>(sample(scan, {31, 31, 31}, cube<3>(1.5))), 1., Tolerance(1e-2));
  EXPECT_TRUE(area.within_tolerance);
  EXPECT_NEAR(area.value / (4 * M_PI), 1, 1e-2);
  EXPECT_GT(area.spacing, 0.05);
}

TEST(SampledLevelSet, GapsAndLevelsOutOfRangeAreRefused) {
  Samples<3> samples = sample(unit_ball, {5, 5, 5}, cube<3>(2));
  EXPECT_THAT([&] { SampledLevelSet<3>(samples, 20); }, refuses_with("from -1 to 11"));
  samples.values(3, 2, 2) = std::nan("");
  EXPECT_THAT([&] { SampledLevelSet<3>(samples, 0); }, refuses_with("(1, 0, 0)"));
}

} // namespace
} // namespace ibim::test
