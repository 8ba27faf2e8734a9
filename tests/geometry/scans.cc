#include "expectations.h"

#include <ibim/ibim.h>

#include "scans.h"

namespace ibim::test {
namespace {

TEST(NarrowBand, GivesTheShapeWhateverIsBeyondIt) {
  for (const double far : {3., 1e30, HUGE_VAL, std::nan("")})
    for (const double sign : {1, -1}) {
      const auto band = voxels({44, 44, 44}, {1, 1, 1}, [&](const Point<3> &p) {
        const double d = sign * (p.norm() - 15);
        return std::abs(d) < 3 ? d : std::copysign(far, d);
      });
      SCOPED_TRACE(far);
      expect_ball(integrate(SampledLevelSet<3>(band), 1., Tolerance(1e-5)), 15, 2e-5);
    }
}

TEST(NarrowBand, MayBeFilledWithOneHugeValueOnBothSides) {
  const double largest = std::numeric_limits<double>::max();
  for (const auto &[inside, outside] :
       {std::pair{1e30, 1e30}, {-9999., -9999.}, {-largest, largest}}) {
    const auto band =
        voxels({44, 44, 44}, {1, 1, 1}, [in = inside, out = outside](const Point<3> &p) {
          const double d = p.norm() - 15;
          return std::abs(d) < 3 ? d : d < 0 ? in : out;
        });
    SCOPED_TRACE(inside);
    expect_ball(integrate(SampledLevelSet<3>(band), 1., Tolerance(1e-5)), 15, 2e-5);
  }
}

TEST(NarrowBand, OfAPhaseFieldMayEndAtInvalidSamples) {
  for (const double sign : {1, -1}) {
    const auto phase = voxels({32, 32, 32}, {1, 1, 1}, [&](const Point<3> &p) {
      return p.norm() < 14.5 ? 0.5 + sign * std::tanh((p.norm() - 10) / 1.6) / 2 : NAN;
    });
    const auto found = integrate(SampledLevelSet<3>(phase, 0.5), "x*nx", Tolerance(1e-4));
    expect_ball(found, 10, 1e-3);
    EXPECT_GT(found.value, 0);
    EXPECT_EQ(found.n_components, 1);
  }
}

TEST(PointCloud, OfATorusGivesItsAreaToFiveDigitsAndWithNoiseToThree) {
  const auto clean = integrate(PointCloud<3>(torus_cloud(20'000)), 1., Tolerance(1e-6));
  EXPECT_NEAR(clean.value / torus_area, 1, 1e-5);
  EXPECT_THAT(clean.warnings, testing::IsEmpty());
  const auto noisy = integrate(PointCloud<3>(torus_cloud(20'000, 0.002)), 1., Tolerance(1e-4));
  EXPECT_NEAR(noisy.value / torus_area, 1, 1e-3);
  EXPECT_THAT(noisy.warnings, Contains(HasSubstr("scatter by about 0.002")));
}

TEST(PointCloud, MayHaveRepeatsStraysUnevenDensityAndMapCoordinates) {
  const Point<3> place(665187, 5648349, 241);
  std::vector<Point<3>> points = sphere_cloud(1500, 5, place);
  const std::vector<Point<3>> dense = sphere_cloud(30'000, 5, place);
  points.insert(points.end(), dense.begin(), dense.begin() + 6000);
  points.insert(points.end(), dense.begin(), dense.begin() + 3000);
  for (const Point<3> &stray : sphere_cloud(10, 9, place))
    points.push_back(stray);
  expect_ball(integrate(PointCloud<3>(points), 1., Tolerance(1e-4)), 5, 1e-4);
}

TEST(PointCloud, FindsBodiesAndCavities) {
  std::vector<Point<3>> points;
  for (const double radius : {1., 0.6, 0.3})
    for (const Point<3> &point : sphere_cloud(2000, radius))
      points.push_back(point);
  const auto found = integrate(PointCloud<3>(points), 1., Tolerance(1e-5));
  EXPECT_EQ(found.n_components, 3);
  EXPECT_NEAR(found.volume.value_or(0), 4 * M_PI / 3 * (1 - 0.216 + 0.027), 1e-4);
}

TEST(PointCloud, ThatIsOpenEndsAtItsLastPointsAndEnclosesNothing) {
  std::vector<Point<2>> points;
  for (int i = 0; i <= 200; ++i)
    points.emplace_back(std::cos(i / 100.), std::sin(i / 100.));
  const PointCloud<2> arc(points);
  const auto length = integrate(arc, 1., Tolerance(1e-3));
  expect_within(1e-3, length, length.value / 2 - 1);
  EXPECT_THAT([&] { solve_laplace(arc, Side::inside, Dirichlet<2>(1.)); }, refuses_with("open"));
}

TEST(PointCloud, IsRefusedIfItShowsNoSurface) {
  EXPECT_THAT([] { PointCloud<3>(sphere_cloud(5)); }, refuses_with("too few"));
  EXPECT_THAT([] { PointCloud<3>(torus_cloud(3000, 0.3)); }, refuses_with("fill a region"));
  EXPECT_THAT([] { PointCloud<2>({{0, NAN}}); }, refuses_with("not finite"));
}

TEST(TriangleMesh, HasItsExactAreaAndVolumeWhateverItsWinding) {
  const Cubes cubes = Cubes().add(3).add(2).add(1).add(1, 5);
  const auto found =
      integrate(TriangleMesh(cubes.vertices, cubes.triangles), "x^2", Tolerance(1e-3));
  EXPECT_EQ(found.n_components, 4);
  EXPECT_NEAR(found.measure, 6 * 15, 1e-11);
  EXPECT_NEAR(found.volume.value_or(0), 27 - 8 + 1 + 1, 1e-11);
  // Over a cube of side a about the origin, x^2 sums to 5 a^4 / 6.
  expect_within(1e-3, found, found.value / (5. / 6 * (81 + 16 + 1 + 1) + 6 * 25) - 1);
}

TEST(TriangleMesh, OfACubeHasItsPublishedCapacitance) {
  const Cubes cube = Cubes().add(1);
  const auto found = capacitance(TriangleMesh(cube.vertices, cube.triangles), Tolerance(1e-2));
  expect_within(1e-2, found, found.value.value_or(0) / 0.66067815 - 1);
}

TEST(TriangleMesh, OfSliversHasTheirMoments) {
  Cubes rod = Cubes().add(1);
  for (Point<3> &vertex : rod.vertices)
    vertex = {vertex[0] + 0.5, 1e-3 * vertex[1], vertex[2]};
  const auto found = integrate(TriangleMesh(rod.vertices, rod.triangles), "x", Tolerance(1e-3));
  EXPECT_NEAR(found.value, 1.002, 1e-11);
}

TEST(TriangleMesh, EnclosesNothingIfItIsOpen) {
  Cubes open = Cubes().add(1);
  open.triangles.pop_back();
  EXPECT_THAT(
      [&] {
        solve_laplace(TriangleMesh(open.vertices, open.triangles), Side::inside, Dirichlet<3>(1.));
      },
      refuses_with("open"));
  EXPECT_THAT([&] { TriangleMesh(open.vertices, {{0, 1, 99}}); }, refuses_with("vertex 99"));
}

} // namespace
} // namespace ibim::test
