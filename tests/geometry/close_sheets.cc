#include "expectations.h"

#include <ibim/ibim.h>

#include "scans.h"

namespace ibim::test {
namespace {

/// At random on the unit sphere, or circle, and on a smaller one, with noise along the radius.
template <int dim>
PointCloud<dim> shell_cloud(const std::size_t n_on_each, const double gap, const double noise = 0) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  std::vector<Point<dim>> points(2 * n_on_each);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (unsigned int axis = 0; axis < dim; ++axis)
      points[i][axis] = normal(random);
    points[i] *= (1 - gap * (i % 2) + noise * normal(random)) / points[i].norm();
  }
  return PointCloud<dim>(points);
}

template <int dim>
void expect_shell(const PointCloud<dim> &cloud, const double gap, const double tolerance) {
  const Report found = integrate(cloud, 1., Tolerance(tolerance / 10));
  const double sphere_area = 2 * (dim - 1) * M_PI;
  EXPECT_NEAR(found.measure / sphere_area, 1 + std::pow(1 - gap, dim - 1), tolerance);
  EXPECT_NEAR(found.volume.value_or(0) / sphere_area * dim, 1 - std::pow(1 - gap, dim), tolerance);
  EXPECT_EQ(found.n_components, 2);
  EXPECT_THAT(found.warnings, testing::Not(Contains(HasSubstr("too close"))));
}

/// The points of a grid of spacing 1/30 on the faces of a slab over the unit square.
PointCloud<3> slab_cloud(const int n_layers, const bool has_rim) {
  constexpr int n = 30;
  std::vector<Point<3>> points;
  for (int k = 0; k <= n_layers; ++k)
    for (int j = 0; j <= n; ++j)
      for (int i = 0; i <= n; ++i)
        if (k % n_layers == 0 || (has_rim && (i % n == 0 || j % n == 0)))
          points.push_back(Point<3>(i, j, k) / n);
  return PointCloud<3>(points);
}

TEST(CloseSheets, OfAShellAreSeparatedFromOneSpacingOn) {
  for (const double spacings : {1, 2, 3, 4}) {
    SCOPED_TRACE(spacings);
    const double in_3d = spacings * std::sqrt(4 * M_PI / 3000);
    expect_shell(shell_cloud<3>(3000, in_3d), in_3d, 1e-3);
    const double in_2d = spacings * 2 * M_PI / 300;
    expect_shell(shell_cloud<2>(300, in_2d), in_2d, 1e-3);
  }
}

TEST(CloseSheets, AreSeparatedIfTheGapIsClearOfTheNoise) {
  expect_shell(shell_cloud<3>(5000, 0.08, 0.01), 0.08, 3e-3);
  expect_shell(shell_cloud<2>(3000, 0.03, 0.004), 0.03, 3e-3);
}

TEST(CloseSheets, OfASlabHaveTheAreaOfBothFacesAndPointOutOfIt) {
  for (const int n_layers : {1, 3, 6}) {
    const auto found = integrate(slab_cloud(n_layers, false), "z*nz", Tolerance(1e-2));
    EXPECT_NEAR(found.measure, 2, 0.02) << n_layers;
    EXPECT_NEAR(found.value / (n_layers / 30.), 1, 0.01) << n_layers;
    EXPECT_EQ(found.n_components, 2) << n_layers;
  }
}

TEST(CloseSheets, SayThatARimTooNarrowForAFitIsLeftOut) {
  const Report found = integrate(slab_cloud(2, true), 1., Tolerance(1e-2));
  EXPECT_NEAR(found.measure, 2, 0.02);
  EXPECT_THAT(found.warnings,
              Contains(testing::ContainsRegex(R"(left out with their area: 1.., as at \()")));
}

TEST(CloseSheets, ThatCannotBeSeparatedAreNamedWithTheirPlace) {
  const auto says_so = testing::ContainsRegex(R"(apart near \(.*could not be separated)");
  const auto warnings = [](const auto &cloud) {
    return integrate(cloud, 1., Tolerance(1e-2)).warnings;
  };
  EXPECT_THAT(warnings(shell_cloud<3>(3000, 0.02)), Contains(says_so));
  EXPECT_THAT(warnings(shell_cloud<2>(3000, 0.03, 0.006)), Contains(says_so));
  EXPECT_THAT([] { shell_cloud<3>(5000, 0.08, 0.016); },
              testing::ThrowsMessage<InvalidInput>(says_so));
  // These sheets are lost in their noise, and only the layer's thickness shows.
  EXPECT_THAT(warnings(shell_cloud<2>(3000, 0.01, 0.005)),
              Contains(testing::ContainsRegex(R"(Near \(.*several sheets)")));
}

TEST(CloseSheets, AreNotSeenInNoiseOrInRoundedCoordinates) {
  std::vector<Point<3>> rounded = sphere_cloud(8000);
  for (Point<3> &point : rounded)
    for (unsigned int axis = 0; axis < 3; ++axis)
      point[axis] = std::round(100 * point[axis]) / 100;
  for (const PointCloud<3> &cloud : {PointCloud<3>(rounded), shell_cloud<3>(4000, 0, 0.01)}) {
    const Report found = integrate(cloud, 1., Tolerance(1e-3));
    expect_ball(found, 1, 3e-3);
    EXPECT_THAT(found.warnings, testing::Not(Contains(HasSubstr("sheets"))));
  }
}

} // namespace
} // namespace ibim::test
