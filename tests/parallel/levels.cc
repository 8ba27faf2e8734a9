#include "expectations.h"

#include <ibim/ibim.h>

#include "parallel/world.h"
#include "shapes.h"

namespace ibim::test {
namespace {

TEST(Ranks, HaveEqualSharesOfNodesThatCrowdAtAPeak) {
  constexpr double gap = 1e-4;
  const auto found = integrate(sphere(), "((x - 1.0001)^2 + y^2 + z^2)^-1.5", on_all_ranks(1e-4));
  expect_within(1e-4, found, found.value * (1 + gap) * gap * (2 + gap) / (4 * M_PI) - 1);
  EXPECT_NEAR(static_cast<double>(found.quadrature.size() * world().size()) / found.n_nodes, 1,
              0.1);
}

TEST(Ranks, FindAPeakThatNoNodeIsOnAndCutItsLevels) {
  const LevelSet<3> ball([](const Point<3> &p) { return p.square() - 1; }, cube<3>(2));
  const auto found =
      integrate(ball.where("y > 0"), "1 + 1e4*exp(-1e4*((x - 0.6)^2 + y^2 + (z - 0.8)^2))",
                on_all_ranks(1e-3));
  expect_within(1e-3, found, found.value / (2.5 * M_PI) - 1);
}

TEST(Ranks, ShareTheLevelsOfANeedle) {
  const auto found =
      capacitance(LevelSet<3>("x^2 + 100*(y^2 + z^2) - 1", cube<3>(2)), on_all_ranks(1e-5));
  expect_within(1e-5, found, found.value.value_or(0) * std::acosh(10) / std::sqrt(0.99) - 1);
}

} // namespace
} // namespace ibim::test
