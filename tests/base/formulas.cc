#include "expectations.h"

#include "base/formulas/formula_parser.h"
#include "base/formulas/program.h"

#include <random>

namespace ibim::test {
namespace {
using namespace internal;

/// A formula in x and y, and its derivative by x.
Program compile(const std::string &text) {
  ExpressionGraph graph;
  const auto root = parse_formula(text, {"x", "y"}, graph);
  return {graph, {root, graph.derivative(root, 0)}};
}

std::pair<double, double> run(const Program &program, const double x, const double y) {
  const std::array<Column, 2> variables{{{{x}}, {{y}}}};
  std::array<Column, 2> outputs{};
  program.evaluate(variables.data(), 1, outputs.data());
  return {outputs[0][0], outputs[1][0]};
}

double value(const std::string &text) {
  return run(compile(text), 3, 2).first;
}

const std::array every_function{
    "sin(x*y)",    "cos(3*x)",        "tan(x)",        "asin(x/3)",       "acos(x/3)",
    "atan(x^2)",   "atan2(y, x)",     "atan2(x,y)",    "sinh(x)*cosh(x)", "tanh(2*x)",
    "exp(-x^2)",   "log(x+3)",        "sqrt(x^2+y^2)", "abs(x)^3",        "min(x, y, x*y)",
    "max(x^2, y)", "pow(x+3, y)",     "(x+3)^-1.5",    "y/(x-0.1)",       "x^-3",
    "2^x",         "if(x<y, x^2, -x)"};

TEST(Formula, OperatorsBindAsInMathematics) {
  EXPECT_EQ(value("-x^2"), -9);
  EXPECT_EQ(value("2^x^y"), 512);
  EXPECT_EQ(value("x**y - 8/y/y - -1"), 8);
  EXPECT_EQ(value("y^-1 + 1e1*.5"), 5.5);
  EXPECT_EQ(value("(x > y) + (x <= y) + if(x != 3, 10, 20)"), 21);
  EXPECT_EQ(value("pi"), M_PI);
}

TEST(Formula, TypographicSignsReadLikePlainOnes) {
  EXPECT_EQ(value("x² − 2×y"), 5);
}

TEST(Formula, DerivativesMatchDifferences) {
  for (const char *text : every_function) {
    const Program program = compile(text);
    const double difference =
        (run(program, 0.7 + 1e-6, -0.4).first - run(program, 0.7 - 1e-6, -0.4).first) / 2e-6;
    EXPECT_NEAR(run(program, 0.7, -0.4).second, difference, 1e-7) << text;
  }
}

TEST(Formula, IntervalsHoldEveryValueInTheirBox) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(0, 1);
  for (const char *text : every_function) {
    const Program program = compile(text);
    for (int trial = 0; trial < 500; ++trial) {
      const double x = 4 * uniform(random) - 2.5;
      const double y = 4 * uniform(random) - 2.5;
      const std::array<Interval, 2> box{{{x, x + uniform(random)}, {y, y + uniform(random)}}};
      std::array<Interval, 2> bounds;
      program.enclose(box.data(), bounds.data());
      const auto [f, slope] = run(program, x + uniform(random) * (box[0].high - x),
                                  y + uniform(random) * (box[1].high - y));
      ASSERT_TRUE(bounds[0].contains(f) && bounds[1].contains(slope))
          << text << " at " << x << ", " << y;
    }
  }
}

TEST(Formula, IntervalsStayNarrowAcrossTheCutOfAtan2) {
  const std::array<Interval, 2> box{{{-1.01, -1}, {-0.005, 0.005}}};
  std::array<Interval, 2> bounds;
  compile("cos(5*atan2(y, x))").enclose(box.data(), bounds.data());
  EXPECT_LT(bounds[0].high, -0.99);
}

TEST(Formula, MistakesAreNamed) {
  for (const auto &mistake :
       std::vector<std::pair<std::string, std::string>>{{"x + radius", "'radius' is unknown"},
                                                        {"2x", "products are written with '*'"},
                                                        {"(x + 1", "')'"},
                                                        {"x^2 = 1", "not an equation"},
                                                        {"0,5*x", "decimals"},
                                                        {"atan2(x)", "takes 2 arguments"},
                                                        {"", "expected a number"},
                                                        {"1e999", "range"},
                                                        {std::string(5000, '(') + "x", "nested"},
                                                        {std::string(2'000'000, 'x'), "limit"}})
    EXPECT_THAT([&] { compile(mistake.first); }, refuses_with(mistake.second));
}

TEST(Formula, ALongSumNeedsNoDeepStack) {
  std::string text = "0";
  for (int i = 0; i < 100'000; ++i)
    text += "+x";
  EXPECT_EQ(run(compile(text), 3, 0), std::pair(3e5, 1e5));
}

} // namespace
} // namespace ibim::test
