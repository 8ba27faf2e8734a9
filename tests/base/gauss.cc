#include "expectations.h"

#include "base/gauss.h"

namespace ibim::test {
namespace {
using internal::gauss_rule;
using internal::GaussRule;

double moment_of(const GaussRule &rule, const unsigned int power) {
  double sum = 0;
  for (std::size_t i = 0; i < rule.points.size(); ++i)
    sum += rule.weights[i] * std::pow(rule.points[i], power);
  return sum;
}

TEST(GaussRule, OfNPointsIsExactForTwoNPowers) {
  for (const unsigned int first_power : {0, 1})
    for (unsigned int n = 1; n <= GaussRule::max_size; ++n) {
      const GaussRule &rule = gauss_rule(n, first_power == 1);
      ASSERT_EQ(rule.points.size(), n);
      for (unsigned int power = first_power; power < first_power + 2 * n; ++power)
        EXPECT_NEAR(moment_of(rule, power) * (power + 1), 1, 1e-14) << n << " points, x^" << power;
    }
}

TEST(GaussRule, MissesTheNextPowerByTheKnownRemainder) {
  // That is n!^4 / ((2n + 1) (2n)!^2) for x^(2n).
  for (unsigned int n = 1; n <= 6; ++n)
    EXPECT_NEAR(1 - moment_of(gauss_rule(n), 2 * n) * (2 * n + 1),
                std::pow(std::pow(std::tgamma(n + 1), 2) / std::tgamma(2 * n + 1), 2), 1e-14);
}

} // namespace
} // namespace ibim::test
