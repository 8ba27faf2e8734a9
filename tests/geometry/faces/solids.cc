#include "expectations.h"

#include <ibim/ibim.h>

#include "placement.h"

namespace ibim::test {
namespace {

constexpr double face_tolerance = 1e-10;

/// A shape in the coordinates of a Placement, and what it measures at a scale of one.
struct KnownSolid {
  std::string text;
  double measure;
  double volume;
  unsigned int n_components = 1;
};

/// The first seed keeps the shape along the axes, and the others turn it.
constexpr std::array<unsigned int, 3> face_seeds{1, 12, 23};

template <int dim>
void expect_solid(const KnownSolid &solid) {
  for (const unsigned int seed : face_seeds) {
    SCOPED_TRACE(formula(solid.text, ", seed ", seed));
    Placement<dim> place(seed);
    const auto found = integrate(place.level_set(solid.text), 1., Tolerance(face_tolerance));
    expect_within(face_tolerance, found,
                  found.value / (solid.measure * std::pow(place.scale, dim - 1)) - 1);
    EXPECT_NEAR(found.volume.value_or(0) / (solid.volume * std::pow(place.scale, dim)), 1,
                face_tolerance);
    EXPECT_EQ(found.n_components, solid.n_components);
  }
}

template <int dim>
void expect_piece(const std::string &text, const std::string &condition, const double measure,
                  const unsigned int n_components = 1) {
  for (const unsigned int seed : face_seeds) {
    SCOPED_TRACE(formula(text, " where ", condition, ", seed ", seed));
    Placement<dim> place(seed);
    const auto found = integrate(place.level_set(text).where(place.placed(condition)), 1.,
                                 Tolerance(face_tolerance));
    expect_within(face_tolerance, found,
                  found.value / (measure * std::pow(place.scale, dim - 1)) - 1);
    EXPECT_FALSE(found.volume.has_value());
    EXPECT_EQ(found.n_components, n_components);
  }
}

TEST(Faces, OfPolyhedraHaveTheirAreaAndVolume) {
  expect_solid<3>({"max(abs(U), abs(V), abs(W)) - 0.5", 6, 1});
  expect_solid<3>({"abs(U) + abs(V) + abs(W) - 1", 4 * std::sqrt(3), 4. / 3});
  expect_solid<3>({"max(abs(U) - 1, abs(V) - 1, abs(W) - 0.5, min(U, V))", 14, 3});
}

TEST(Faces, OfACylinderAndOfAConeHaveTheirAreaAndVolume) {
  expect_solid<3>({"max(U^2 + V^2 - 1, abs(W) - 1)", 6 * M_PI, 2 * M_PI});
  expect_solid<3>({"max(sqrt(U^2 + V^2) + W - 1, -W)", M_PI * (1 + M_SQRT2), M_PI / 3});
}

TEST(Faces, OfOneFormulaReachItsTips) {
  // An arc of 120 degrees turns about its chord, and Pappus's theorems give the measures.
  const double half_chord = std::sqrt(0.75);
  expect_solid<3>({"(sqrt(U^2 + V^2) + 0.5)^2 + W^2 - 1", 4 * M_PI * (half_chord - M_PI / 6),
                   M_PI * (1.5 * half_chord - M_PI / 3)});
}

TEST(Faces, OfALensAHalfBallAndABoredBallHaveArchimedesAreas) {
  expect_solid<3>({"max((U - 0.5)^2, (U + 0.5)^2) + V^2 + W^2 - 1", 2 * M_PI, 5 * M_PI / 12});
  expect_solid<3>({"max(U^2 + V^2 + W^2 - 1, W)", 3 * M_PI, 2 * M_PI / 3});
  // The ring is 1.6 high, and has the volume of a ball of that diameter.
  expect_solid<3>({"max(U^2 + V^2 + W^2 - 1, 0.36 - U^2 - V^2)", 2 * M_PI * (1 + 0.6) * 1.6,
                   M_PI * std::pow(1.6, 3) / 6});
}

TEST(Faces, OfTwoCylindersThatCrossBoundSteinmetzsSolid) {
  expect_solid<3>({"max(U^2 + V^2, U^2 + W^2) - 1", 16, 16. / 3});
}

TEST(Faces, ThatTwoBoxesShareAreInsideTheirUnion) {
  expect_solid<3>(
      {"min(max(abs(U - 0.5), abs(V), abs(W)), max(abs(U + 0.5), abs(V), abs(W))) - 0.5", 10, 2});
  expect_solid<3>({"min(max(abs(U) - 1, abs(V) - 1, abs(W + 0.25) - 0.25), "
                   "max(abs(U - 0.5), abs(V), abs(W - 0.5)) - 0.5)",
                   12 + 6 - 2, 3});
}

TEST(Faces, OfACavityAreAComponentOfTheirOwn) {
  expect_solid<3>(
      {"max(max(abs(U), abs(V), abs(W)) - 1, 0.25 - U^2 - V^2 - W^2)", 24 + M_PI, 8 - M_PI / 6, 2});
}

TEST(Faces, OfARoundedBoxFollowSteinersFormula) {
  const double r = 0.2;
  expect_solid<3>(
      {"sqrt(max(abs(U) - 0.5, 0)^2 + max(abs(V) - 0.5, 0)^2 + max(abs(W) - 0.5, 0)^2) - 0.2",
       6 + 6 * M_PI * r + 4 * M_PI * r * r,
       1 + 6 * r + 3 * M_PI * r * r + 4 * M_PI * r * r * r / 3});
}

TEST(Faces, OfRegularPolygonsHaveTheirPerimeterAndArea) {
  for (const int n : {3, 4, 7}) {
    std::string sides;
    for (int k = 0; k < n; ++k)
      sides += formula(k == 0 ? "" : ", ", std::cos(2 * M_PI * k / n), "*U + ",
                       std::sin(2 * M_PI * k / n), "*V");
    const double area = 0.25 * n * std::tan(M_PI / n);
    expect_solid<2>({"max(" + sides + ") - 0.5", 4 * area, area});
  }
}

TEST(Faces, InThePlaneMayBeConcaveCurvedOrShared) {
  expect_solid<2>({"max(abs(U) - 1, abs(V) - 1, min(U, V))", 8, 3});
  expect_solid<2>({"max(U^2 + V^2 - 1, V)", M_PI + 2, M_PI / 2});
  expect_solid<2>({"min(max(abs(U - 0.5), abs(V)), max(abs(U + 0.5), abs(V))) - 0.5", 6, 2});
}

TEST(Faces, AreTrimmedByACondition) {
  expect_piece<3>("W", "U^2 + V^2 < 1", M_PI);
  expect_piece<3>("U^2 + V^2 + W^2 - 1", "(U > 0) * (V > 0) * (W > 0)", M_PI / 2);
  expect_piece<3>("U^2 + V^2 + W^2 - 1", "abs(W) > 0.25", 3 * M_PI, 2);
  expect_piece<3>("max(abs(U), abs(V), abs(W)) - 0.5", "U + V + W > 0", 3);
  expect_piece<2>("U^2 + V^2 - 1", "V > 0.5", 2 * M_PI / 3);
}

/// A ball, a box, a cylinder or an ellipsoid that holds the origin, turned at random.
std::string random_primitive(Placement<3> &random) {
  const Placement<3> turn(10 + static_cast<unsigned int>(random.uniform(0, 30)));
  std::array<std::string, 3> axes;
  std::array<double, 3> sizes;
  for (unsigned int k = 0; k < 3; ++k) {
    axes[k] = formula("(", turn.rotation[0][k], "*x + ", turn.rotation[1][k], "*y + ",
                      turn.rotation[2][k], "*z - ", random.uniform(-0.25, 0.25), ")");
    sizes[k] = random.uniform(0.5, 0.9);
  }
  const auto &[u, v, w] = axes;
  const auto &[a, b, c] = sizes;
  const std::array<std::string, 4> kinds{
      formula("(", u, "^2 + ", v, "^2 + ", w, "^2 - ", a * a, ")"),
      formula("max(abs", u, " - ", a, ", abs", v, " - ", b, ", abs", w, " - ", c, ")"),
      formula("max(", u, "^2 + ", v, "^2 - ", a * a, ", abs", w, " - ", b, ")"),
      formula("((", u, "/", a, ")^2 + (", v, "/", b, ")^2 + (", w, "/", c, ")^2 - 1)")};
  return kinds[static_cast<std::size_t>(random.uniform(0, kinds.size()))];
}

/// Checks the fluxes of a field with no divergence and of one with a unit one.
double volume_by_gauss(const std::string &text) {
  SCOPED_TRACE(text);
  const auto fluxes = integrate_each(
      LevelSet<3>(text, cube<3>(2.5)),
      {"exp(x) * (cos(y)*nx - sin(y)*ny) + x*y*nz", "(x + y^2) * nx"}, Tolerance(face_tolerance));
  EXPECT_TRUE(fluxes.within_tolerance);
  EXPECT_NEAR(fluxes.values[0], 0, face_tolerance * fluxes.measure);
  EXPECT_NEAR(fluxes.values[1], fluxes.volume.value_or(0), face_tolerance * fluxes.measure);
  return fluxes.values[1];
}

TEST(Faces, OfRandomSolidsObeyTheDivergenceTheoremAndTheirVolumesAddUp) {
  for (unsigned int seed = 0; seed < 8; ++seed) {
    Placement<3> random(seed);
    const std::string first = random_primitive(random);
    const std::string body = formula("min(", first, ", ", random_primitive(random), ")");
    const std::string tool = formula("max(", random_primitive(random), ", x + 0.3*y - 0.1)");
    const double whole = volume_by_gauss(body);
    const double removed = volume_by_gauss(formula("max(", body, ", ", tool, ")"));
    const double left = volume_by_gauss(formula("max(", body, ", -", tool, ")"));
    EXPECT_NEAR((removed + left) / whole, 1, face_tolerance) << "seed " << seed;
  }
}

} // namespace
} // namespace ibim::test
