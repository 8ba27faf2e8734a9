#include "solutions.h"

#include "edged_shapes.h"
#include "triangles.h"

namespace ibim::test {
namespace {

TriangleMesh unit_cube_mesh() {
  return Soup().add_box({-0.5, -0.5, -0.5}, {0.5, 0.5, 0.5}).mesh();
}

TEST(Edges, TheCubeHasFiveDigitsOfItsCapacitance) {
  const Capacitance<3> found = capacitance(unit_cube_mesh(), Tolerance(1e-5));
  expect_within(1e-5, found, found.value.value_or(0) / cube_capacitance - 1);
  EXPECT_LT(found.n_nodes, 500'000);
}

TEST(Edges, BallsThatTouchAreOneConductor) {
  const Capacitance<3> found =
      capacitance(LevelSet<3>("(abs(x) - 1)^2 + y^2 + z^2 - 1", cube<3>(3)), Tolerance(1e-4));
  EXPECT_EQ(found.bodies.size(), 1);
  expect_within(1e-4, found, found.value.value_or(0) / std::log(4) - 1);
}

TEST(Edges, EachConditionHoldsInACube) {
  const Charge<3> charge{{1.5, 0.4, 0.6}};
  const std::vector<Point<3>> points{{0, 0, 0}, {0.3, -0.2, 0.1}, {0.49, 0, 0.1}};
  const TriangleMesh box = unit_cube_mesh();
  for (const auto &[a, b] : {std::pair{1., 0.}, {1., 0.5}, {0., 1.}}) {
    const auto u =
        solve_laplace(box, Side::inside, condition_of<3>(charge, a, b), Tolerance(1e-3), points);
    const double mean = a == 0 ? integrate(box, charge, Tolerance(1e-9)).value / 6 : 0;
    expect_values(
        u, [&](const Point<3> &p) { return charge(p) - mean; }, points, 1e-3);
  }
}

TEST(Edges, AFoilHasTheCapacitanceOfItsScreen) {
  const Capacitance<3> found =
      capacitance(Soup().add_box({0, 0, 0}, {1, 1, 1e-6}).mesh(), Tolerance(1e-3));
  expect_within(1e-3, found, found.value.value_or(0) / square_plate_capacitance - 1);
}

TEST(Edges, ThinPlatesThatAreCloseHaveTheCapacitanceOfTheirGap) {
  // Kirchhoff's formula for two disks of radius one, with Shaw's next term.
  constexpr double gap = 0.05;
  constexpr double thickness = 1e-5;
  const double logarithm = std::log(16 * M_PI / gap);
  const double exact =
      (M_PI / gap + logarithm - 1 + gap / (4 * M_PI) * (logarithm * logarithm - 2)) / (4 * M_PI);
  const Capacitance<3> found = capacitance(Soup()
                                               .add_prism({0, 0, -thickness}, 1, thickness, 128)
                                               .add_prism({0, 0, gap}, 1, thickness, 128)
                                               .mesh(),
                                           Tolerance(1e-2));
  expect_within(1e-2, found, (found.matrix(0, 0) - found.matrix(0, 1)) / 2 / exact - 1);
}

TEST(Edges, TheSingleLayerWithItsDiagonalIsSymmetricAndPositive) {
  const ImplicitSurfaceQuadrature<2> quadrature(unit_cube_mesh(),
                                                Resolution::for_layer_potentials(Tolerance(1e-5)));
  const auto single_layer = LayerPotentials<3>(quadrature).single_layer_with_diagonal();
  const auto product = [&](const std::string &first, const std::string &second) {
    dealii::Vector<double> image = single_layer * quadrature.values(second);
    image.scale(quadrature.values(first));
    return integrate(quadrature, image).value;
  };
  EXPECT_NEAR(product("exp(x)", "y + z^2") / product("y + z^2", "exp(x)"), 1, 1e-4);
  for (const char *density : {"1", "sin(30*x)", "sin(1e4*(x + 2*y + 3*z))"})
    EXPECT_GT(product(density, density), 0) << density;
}

TEST(Edges, AUnitOfCapacitanceIsFourPiEpsilonTimesTheLength) {
  constexpr double permittivity = 8.8541878e-12;
  EXPECT_NEAR(Capacitance<3>::unit_in_farads(1e-3) / (4e-3 * M_PI * permittivity), 1, 1e-8);
  EXPECT_NEAR(Capacitance<2>::unit_in_farads(1e-3) / (2 * M_PI * permittivity), 1, 1e-8);
}

} // namespace
} // namespace ibim::test
