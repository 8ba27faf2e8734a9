#include "solutions.h"

namespace ibim::test {
namespace {

TEST(Dielectric, TheFieldInABallIsUniformAtAnyContrast) {
  for (const double inside : {4., 1e-4, 1e6}) {
    const double polarization = (inside - 1) / (inside + 2);
    const auto u = solve_laplace(sphere(), Dielectric<3>(inside, 1, "x + 1"), Tolerance(1e-6));
    expect_values(
        u,
        [&](const Point<3> &p) {
          return 1 + p[0] * (1 - polarization / std::pow(std::max(p.norm(), 1.), 3));
        },
        {{0.3, 0.2, 0}, {0.999, 0, 0}, {1.001, 0, 0}, {2, 1, 1}}, 1e-6);
  }
}

TEST(Dielectric, TheReactionPotentialInASolvatedBallIsKirkwoodsSeries) {
  const double inside = 4;
  const double outside = 80;
  double exact = 0;
  for (int n = 0; n < 60; ++n)
    exact += (n + 1) * (inside - outside) / (inside * (n * inside + (n + 1) * outside)) *
             std::pow(0.25, n);
  const Point<3> at(0.5, 0, 0);
  const auto u =
      solve_laplace(sphere(), Dielectric<3>(inside, outside, {{at, 1}}), Tolerance(1e-6));
  expect_within(1e-6, u.report(), u.induced().value(at) / exact - 1);
  EXPECT_FALSE(std::isfinite(u.value(at)));
}

TEST(Dielectric, AWeakSourceInABodyOfHighPermittivityIsSeenBesideAStrongField) {
  // The charge 1 at the centre gives 1 / r outside, and the field of a dipole vanishes at x = 0.
  const Targets<3> at{{0, 2, 0}};
  for (const Dielectric<3> &dielectric :
       {Dielectric<3>(1e4, 1, "x", {{{0, 0, 0}, 1}}),
        Dielectric<3>(1e4, 1, "x + 1e-4/sqrt(x^2 + y^2 + z^2)")}) {
    const auto u = solve_laplace(sphere(), dielectric, Tolerance(1e-3), at);
    expect_within(1e-3, u.report(), u.at_targets().values[0] - 0.5);
  }
}

TEST(Dielectric, AChargeInADiscHasTwoImages) {
  const Point<2> at(0.5, 0);
  const auto exact = [&](const Point<2> &p) {
    return p.norm() < 1 ? -0.5 * std::log(p.distance(at)) + 0.3 * std::log(0.5 * p.distance({2, 0}))
                        : -0.2 * std::log(p.distance(at)) + 0.075 * std::log(p.norm());
  };
  expect_values(solve_laplace(circle(), Dielectric<2>(2, 8, {{at, 1}}), Tolerance(1e-10)), exact,
                {{-0.3, 0.2}, {1.001, 0}, {5, 4}}, 1e-10);
}

TEST(Dielectric, ARingScreensItsHole) {
  // The field in the hole of a ring with radii a and 1 is 4 e / ((e + 1)^2 - a^2 (e - 1)^2).
  const LevelSet<2> ring("(x^2 + y^2 - 1) * (x^2 + y^2 - 0.64)", cube<2>(1.5));
  const auto u = solve_laplace(ring, Dielectric<2>(10, 1, "y"), Tolerance(1e-8));
  expect_values(
      u, [](const Point<2> &p) { return p[1] * 40 / (121 - 0.64 * 81); }, {{0.1, 0.5}, {0, 0.8}},
      1e-8);
}

} // namespace
} // namespace ibim::test
