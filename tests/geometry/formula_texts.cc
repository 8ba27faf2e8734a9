#include "expectations.h"

#include <ibim/ibim.h>

#include "shapes.h"

namespace ibim::test {
namespace {

/// Gives each function that takes a formula one that `as_text` has made of a std::string.
template <typename Convert>
void expect_formulas_are_taken(const Convert &as_text) {
  std::array<std::string, 6> texts{"x", "x^2+y^2-1", "z", "cos(t)", "sin(t)", "y>0"};
  const auto x = as_text(texts[0]);
  const auto unit_circle = as_text(texts[1]);

  const SurfacePoint<2> at{{3, 4}, {}};
  EXPECT_EQ(Dirichlet<2>(x).g(at), 3);
  EXPECT_EQ(Neumann<2>(x).g(at), 3);
  EXPECT_EQ(Robin<2>(x, 0, unit_circle).g(at), 24);
  EXPECT_EQ(Dielectric<2>(1, 2, x).formula, "x");

  const LevelSet<2> shape(unit_circle, cube<2>(2));
  EXPECT_NEAR(integrate(shape.where(as_text(texts[5])), 1).value, M_PI, 1e-5);
  EXPECT_NEAR(integrate_each(shape, {x, as_text(texts[0])}).values.at(1), 0, 1e-5);
  const LevelSetIntersection ring(unit_circle, as_text(texts[2]), cube<3>(2));
  EXPECT_NEAR(ring.closest_point({3, 4, 1}).point[0], 0.6, 1e-9);
  const ParametricCurve<2> arc({as_text(texts[3]), as_text(texts[4])}, 0, 2);
  EXPECT_NEAR(integrate(arc, x).value, std::sin(2), 1e-5);
}

TEST(FormulaText, MayBeAPointerOrAView) {
  expect_formulas_are_taken([](std::string &text) { return text.c_str(); });
  expect_formulas_are_taken([](std::string &text) { return text.data(); });
  // No null character ends this view.
  expect_formulas_are_taken([](std::string &text) {
    text += '?';
    return std::string_view(text).substr(0, text.find('?'));
  });
}

TEST(FormulaText, IsNeitherTheNumberZeroNorANullPointer) {
  EXPECT_EQ(Dirichlet<2>(0).g({{3, 4}, {}}), 0);
  const char *const none = nullptr;
  EXPECT_THAT([&] { Dirichlet<2>{none}; }, refuses_with("null pointer"));
}

} // namespace
} // namespace ibim::test
