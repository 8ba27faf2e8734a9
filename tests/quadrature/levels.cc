#include "expectations.h"

#include "meshes.h"
#include "placement.h"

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

TEST(Levels, FollowAPeakOfAnyWidthToAnyTolerance) {
  for (unsigned int seed = 0; seed < 24; ++seed)
    expect_peak<2>(7 * seed, std::pow(10, -2. - seed % 4), std::pow(10, -3. - seed % 7));
  for (unsigned int seed = 0; seed < 6; ++seed)
    expect_peak<3>(7 * seed, std::pow(10, -2. - seed % 3), std::pow(10, -3. - seed % 4));
}

TEST(Levels, APeakTenTimesNarrowerTakesLessThanTwiceTheNodes) {
  EXPECT_LT(expect_peak<3>(11, 1e-4, 1e-5).n_nodes, 2 * expect_peak<3>(11, 1e-3, 1e-5).n_nodes);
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
