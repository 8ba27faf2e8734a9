#include "expectations.h"

#include <ibim/ibim.h>

#include "placement.h"

namespace ibim::test {
namespace {

constexpr unsigned int n_kinds = 10;
constexpr unsigned int n_placements = 33;

template <int dim, int spacedim>
void check(const Geometry<dim, spacedim> &shape, const std::string &integrand, const double exact,
           const double tolerance) {
  const auto integral = integrate(shape, integrand, Tolerance(tolerance));
  expect_within(tolerance, integral, integral.value / exact - 1);
}

void check_in_plane(const unsigned int kind, Placement<2> place, const double tolerance) {
  const double a = place.uniform(0.15, 0.9);
  if (kind == 0)
    check(place.level_set(formula("U^2 + (V/", a, ")^2 - 1")), "1",
          place.scale * ellipse_length(1, a), tolerance);
  else if (kind == 1)
    check(place.level_set("U^2 + V^2 - 1"), place.placed(formula("exp(", 20 * a, "*U)")),
          place.scale * 2 * M_PI * std::cyl_bessel_i(0, 20 * a), tolerance);
  else
    check(place.level_set("exp(U)*(U^2 + V^2 - 1)").where(place.placed(formula("U > ", 2 * a - 1))),
          "1", place.scale * 2 * std::acos(2 * a - 1), tolerance);
}

void check_in_space(const unsigned int kind, Placement<3> place, const double tolerance) {
  const double a = place.uniform(0.5, 0.9);
  const double b = a * place.uniform(0.7, 1);
  const double area = place.scale * place.scale;
  const std::string ball = "U^2 + V^2 + W^2 - 1";
  if (kind == 3)
    check(place.level_set(formula("U^2 + (V/", a, ")^2 + (W/", b, ")^2 - 1")), "1",
          area * ellipsoid_area(1, a, b), tolerance);
  else if (kind == 4)
    check(place.level_set(formula("sqrt((sqrt(U^2 + V^2) - 1)^2 + W^2) - ", a / 2)), "1",
          area * 2 * M_PI * M_PI * a, tolerance);
  else if (kind == 5)
    check(place.level_set(ball), place.placed(formula("exp(", 10 * a, "*W)")),
          area * 4 * M_PI * std::sinh(10 * a) / (10 * a), tolerance);
  else if (kind == 6)
    check(place.level_set(
              formula("min(", ball, ", (U - 1.4)^2 + V^2 + W^2 - ", std::pow(b / 3, 2), ")")),
          "1", area * 4 * M_PI * (1 + b * b / 9), tolerance);
  else if (kind == 7)
    check(place.level_set(ball).where(place.placed(formula("W - ", 4 * a - 2.8))),
          place.placed("1 + W^2"),
          area * 2 * M_PI * (4 * a - 1.8 + (std::pow(4 * a - 2.8, 3) + 1) / 3), tolerance);
  else if (kind == 8)
    check(LevelSetIntersection(place.placed("U^2 + V^2 - 1"),
                               place.placed(formula("W - ", a, "*U")),
                               cube<3>(2 * place.scale, place.center)),
          "1", place.scale * ellipse_length(std::hypot(1, a), 1), tolerance);
  else {
    std::array<std::string, 3> helix;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      const auto row = place.scale * place.rotation[axis];
      helix[axis] = formula(place.center[axis], "+", row[0], "*cos(t)+", row[1], "*sin(t)+",
                            row[2] * b, "*t");
    }
    check(ParametricCurve<3>(helix, 0, 10 * a), "1", place.scale * 10 * a * std::hypot(1, b),
          tolerance);
  }
}

class IntegralSweep : public testing::TestWithParam<unsigned int> {};

TEST_P(IntegralSweep, EveryResultIsWithinItsToleranceAndItsEstimateIsHonest) {
  for (unsigned int placement = 0; placement < n_placements; ++placement) {
    const unsigned int seed = n_kinds * placement + GetParam();
    const double tolerance = std::pow(10, -2. - placement % 11);
    SCOPED_TRACE(formula("seed ", seed, ", tolerance ", tolerance));
    if (GetParam() < 3)
      check_in_plane(GetParam(), Placement<2>(seed), tolerance);
    else
      check_in_space(GetParam(), Placement<3>(seed), tolerance);
  }
}

INSTANTIATE_TEST_SUITE_P(Kinds, IntegralSweep, testing::Range(0U, n_kinds));

} // namespace
} // namespace ibim::test
