#include "solutions.h"

#include "placement.h"
#include "salt.h"

namespace ibim::test {
namespace {

/// The screened potential of a unit charge.
template <int dim>
struct ScreenedCharge {
  double operator()(const Point<dim> &p) const {
    const double r = p.distance(position);
    return dim == 2 ? std::cyl_bessel_k(0, kappa * r) : std::exp(-kappa * r) / r;
  }

  dealii::Tensor<1, dim> gradient(const Point<dim> &p) const {
    const double r = p.distance(position);
    return -(dim == 2 ? kappa * std::cyl_bessel_k(1, kappa * r) : (kappa + 1 / r) * (*this)(p)) /
           r * (p - position);
  }

  Point<dim> position;
  double kappa;
};

TEST(Screening, HoldsForEachConditionAndSideFromNoneToStrong) {
  const LevelSet<2> ellipse("x^2 + 2*y^2 - 1", cube<2>(2));
  for (const double kappa : {1e-6, 1e-2, 1., 50.})
    for (const Side side : {Side::inside, Side::outside})
      for (const auto &[a, b] :
           {std::pair{1., 0.}, {0., 1.}, {1., side == Side::inside ? 0.5 : -0.5}}) {
        // A net flux of kappa^2 times the data's size fixes the mean, and rounding hides that.
        if (a == 0 && side == Side::inside && kappa < 1e-3)
          continue;
        SCOPED_TRACE(
            formula("kappa ", kappa, ", ", a, " u + ", b, " du/dn, side ", static_cast<int>(side)));
        const ScreenedCharge<2> exact{
            side == Side::inside ? Point<2>(1.5, 0.5) : Point<2>(0.2, 0.1), kappa};
        expect_values(solve_laplace(ellipse, side, condition_of<2>(exact, a, b).screened(kappa),
                                    Tolerance(1e-6)),
                      exact, approach(ellipse, Point<2>(1, 0.4), side), 1e-6);
      }
}

TEST(Screening, TakesANetFluxHoweverWeakItIs) {
  for (const double kappa : {1e-6, 1e-3, 0.3}) {
    const std::vector<Point<3>> points{{0.3, 0.2, 0.1}, {0, 0.99, 0}};
    const auto exact = [=](const Point<3> &p) {
      return std::sinh(kappa * p.norm()) / (kappa * p.norm());
    };
    const double slope = kappa * kappa / 3 * (1 + kappa * kappa / 10 + std::pow(kappa, 4) / 280);
    expect_values(solve_laplace(sphere(), Side::inside, Neumann<3>(slope).screened(kappa),
                                Tolerance(1e-5), points),
                  exact, points, 1e-5);
  }
}

TEST(Screening, HoldsOnShapesThatAreTurnedAndScaled) {
  for (unsigned int seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    Placement<3> place(11 * seed);
    const Side side = seed % 2 == 0 ? Side::inside : Side::outside;
    const double kappa = std::pow(10, place.uniform(-3, 1)) / place.scale;
    const auto placed = [&](const Point<3> &p) {
      return place.center + place.scale * (place.rotation * p);
    };
    const ScreenedCharge<3> exact{placed({side == Side::inside ? 2 : 0.1, 0.1, 0}), kappa};
    const LevelSet<3> shape = place.level_set("U^2 + 2*V^2 + W^2 - 1");
    const std::vector<Point<3>> points =
        approach(shape, placed({1, 0.3, 0.2}), side, 0.2 * place.scale);
    expect_values(
        solve_laplace(
            shape, side,
            condition_of<3>(exact, seed < 2 ? 1. : 0., seed < 2 ? 0. : 1.).screened(kappa),
            Tolerance(1e-4), points),
        exact, points, 1e-4);
  }
}

TEST(Screening, HoldsOnLevelsAndBesideEdges) {
  const ScreenedCharge<2> close{{1.0001, 0}, 3};
  const std::vector<Point<2>> points{{0.9999, 0}, {0.2, 0.3}};
  expect_values(solve_laplace(circle(), Side::inside, Dirichlet<2>(close).screened(3),
                              Tolerance(1e-7), points),
                close, points, 1e-7);

  const ScreenedCharge<3> inner{{0.1, 0, 0}, 2};
  expect_values(solve_laplace(LevelSet<3>("max(abs(x), abs(y), abs(z)) - 0.5", cube<3>(2)),
                              Side::outside, Dirichlet<3>(inner).screened(2), Tolerance(1e-3),
                              {{1, 0.2, 0}}),
                inner, {{1, 0.2, 0}}, 1e-3);
}

TEST(Screening, AChargeInSaltWaterHasKirkwoodsPotential) {
  for (const auto &[offset, kappa] : {std::pair{0., 1e-6}, {0.5, 2.}, {0.7, 0.5}}) {
    SCOPED_TRACE(formula("offset ", offset, ", kappa ", kappa));
    const Point<3> at(offset, 0, 0);
    const auto u = solve_laplace(sphere(), Dielectric<3>(4, 80, {{at, 1}}).screened(0, kappa),
                                 Tolerance(1e-3), {at});
    expect_within(1e-3, u.report(),
                  (u.induced().at_targets().values[0] - kirkwood(1, offset, 4, 80, kappa)) /
                      max_norm(u.boundary_values()));
  }
}

TEST(Screening, EqualMediaLeaveTheChargesOfBothSidesAsTheyAre) {
  const ScreenedCharge<2> inner{{0.2, 0.1}, 2};
  const ScreenedCharge<2> outer{{2, 0.5}, 2};
  const auto u = solve_laplace(
      star(), Dielectric<2>(3, 3, {{inner.position, 3}, {outer.position, -6}}).screened(2, 2),
      Tolerance(1e-6));
  const auto exact = [&](const Point<2> &p) { return inner(p) - 2 * outer(p); };
  for (const Side side : {Side::inside, Side::outside})
    expect_values(u, exact, approach(star(), Point<2>(1.2, 0.1), side, 0.1), 1e-6);
  EXPECT_LT(max_norm(u.induced().evaluate({inner.position, outer.position}).values), 1e-6);
}

TEST(Screening, AScreenedBallInAUniformFieldHasItsDipole) {
  // Inside u = c i_1(r) cos(t), and outside (r + d / r^2) cos(t).
  const double value = std::cosh(1.) - std::sinh(1.);
  const double slope = std::sinh(1.) - 2 * value;
  const double d = (value - 2 * slope) / (2 * value + 2 * slope);
  const std::vector<Point<3>> points{{1.5, 0, 0}};
  expect_values(
      solve_laplace(sphere(), Dielectric<3>(2, 1, "x").screened(1, 0), Tolerance(1e-5), points),
      [=](const Point<3> &p) { return p[0] + d / (p[0] * p[0]); }, points, 1e-5);
}

TEST(Screening, WhatMakesNoSenseIsRefused) {
  EXPECT_THAT([] { solve_laplace(circle(), Side::inside, Dirichlet<2>(1.).screened(-1)); },
              refuses_with("screening is -1"));
  EXPECT_THAT([] { solve_laplace(circle(), Dielectric<2>(1, 2, "x").screened(0, 1)); },
              refuses_with("does not solve"));
  EXPECT_THAT(
      [] {
        solve_laplace_each<2>(circle(), Side::inside,
                              {Dirichlet<2>(1.), Dirichlet<2>(1.).screened(1)});
      },
      refuses_with("same screening"));
}

TEST(Screening, AFixedGridSaysIfItIsTooCoarse) {
  LaplaceSolver<2> solver(
      ImplicitSurfaceQuadrature<1>(circle(), Resolution::for_layer_potentials(Tolerance(1e-6))));
  EXPECT_THAT(solver.solve(Side::inside, Dirichlet<2>(1.).screened(100)).report().warnings,
              Contains(HasSubstr("screening length")));
}

} // namespace
} // namespace ibim::test
