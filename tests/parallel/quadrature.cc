#include "expectations.h"

#include <ibim/ibim.h>

#include "parallel/world.h"
#include "shapes.h"

namespace ibim::test {
namespace {

template <int dim, int spacedim>
void expect_the_serial_integral(const Geometry<dim, spacedim> &shape, const double tolerance) {
  const auto serial = integrate(shape, "exp(x)", Tolerance(tolerance));
  const auto shared = integrate(shape, "exp(x)", on_all_ranks(tolerance));
  EXPECT_NEAR(shared.value / serial.value, 1, tolerance);
  EXPECT_EQ(shared.within_tolerance, serial.within_tolerance);
  EXPECT_EQ(shared.n_components, serial.n_components);
  EXPECT_EQ(shared.volume.has_value(), serial.volume.has_value());
  EXPECT_EQ(shared.n_nodes, world().sum(shared.quadrature.size()));
}

TEST(Ranks, ShareTheVeryNodesOfOneRankEvenly) {
  const Resolution resolution = Resolution::for_layer_potentials(Tolerance(1e-6));
  const ImplicitSurfaceQuadrature<2> serial(torus(), resolution);
  const ImplicitSurfaceQuadrature<2> shared(torus(), resolution, on_all_ranks(0.1));
  EXPECT_EQ(shared.locally_owned_nodes().size(), serial.size());
  EXPECT_NEAR(static_cast<double>(shared.size() * world().size()) / serial.size(), 1, 0.1);
  EXPECT_NEAR(integrate(shared, "exp(x + y)").value, integrate(serial, "exp(x + y)").value, 1e-7);
}

TEST(Ranks, AgreeOnComponentsCutsAndCurves) {
  expect_the_serial_integral(
      LevelSet<3>("2.2 - cos(2*pi*x) - cos(2*pi*y) - cos(2*pi*z)", cube<3>(1, {0.5, 0.5, 0.5})),
      1e-6);
  expect_the_serial_integral(torus().where("abs(x + 0.2*y) < 0.3"), 1e-7);
  expect_the_serial_integral(sphere().where("x > 0.8"), 1e-7);
  expect_the_serial_integral(LevelSet<2>("y - sin(3*x)", cube<2>(2)), 1e-9);
  expect_the_serial_integral(ParametricCurve<3>({"cos(t)", "sin(t)", "t/9"}, 0, 10), 1e-8);
  expect_the_serial_integral(LevelSet<2>("max(abs(x + 0.2*y), abs(y - 0.2*x)) - 1", cube<2>(2)),
                             1e-3);
}

TEST(Ranks, AllThrowWhatOneThrows) {
  const auto only_on_the_last = [is_last = world().rank() + 1 == world().size()](const Point<2> &) {
    return is_last ? throw std::runtime_error("No data here.") : 1.;
  };
  EXPECT_THAT([&] { integrate(circle(), only_on_the_last, on_all_ranks(1e-6)); },
              refuses_with<std::runtime_error>("No data here."));
  EXPECT_THAT(
      [] { integrate(circle(), "sqrt(0.99 - x^2 - y^2 + (x < 0.99))", on_all_ranks(1e-6)); },
      refuses_with("not finite"));
  EXPECT_NEAR(integrate(circle(), 1., on_all_ranks(1e-9)).value, 2 * M_PI, 1e-8);
}

} // namespace
} // namespace ibim::test
