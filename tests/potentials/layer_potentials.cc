#include "expectations.h"

#include <ibim/ibim.h>

#include "kernels/laplace_kernel.h"
#include "potentials/layer_sums.h"
#include "shapes.h"

#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_gmres.h>

namespace ibim::test {
namespace {
using Vector = dealii::Vector<double>;

/// One rule has no estimate. Resolution::for_layer_potentials() promises its tolerance to this
/// factor.
constexpr double margin = 5;

template <int dim>
ImplicitSurfaceQuadrature<dim - 1> rule_for(const LevelSet<dim> &shape, const double tolerance,
                                            const std::optional<double> spacing = {}) {
  Resolution resolution = Resolution::for_layer_potentials(Tolerance(tolerance));
  resolution.spacing = spacing;
  return {shape, resolution};
}

double eigenvalue_error(const dealii::LinearOperator<Vector> &op, const Vector &function,
                        const double eigenvalue) {
  Vector image(function.size());
  op.vmult(image, function);
  image.add(-eigenvalue, function);
  return max_norm(image) / max_norm(function);
}

TEST(LayerPotentials, SphericalHarmonicsAreEigenfunctions) {
  const auto quadrature = rule_for(sphere(), 1e-8, 0.06);
  const LayerPotentials<3> layers(quadrature);
  int degree = 0;
  for (const std::string harmonic : {"1", "z", "x*y", "z*(5*z^2 - 3)", "x^4 - 6*x^2*y^2 + y^4"}) {
    const Vector y = quadrature.values(harmonic);
    EXPECT_LT(eigenvalue_error(layers.single_layer(), y, 1. / (2 * degree + 1)), margin * 1e-8)
        << harmonic;
    for (const auto &op : {layers.double_layer(), layers.adjoint_double_layer()})
      EXPECT_LT(eigenvalue_error(op, y, -0.5 / (2 * degree + 1)), margin * 1e-8) << harmonic;
    ++degree;
  }
}

TEST(LayerPotentials, FourierModesAreEigenfunctionsOnACircle) {
  const auto quadrature = rule_for(circle(), 1e-11, 0.02);
  const LayerPotentials<2> layers(quadrature);
  for (const int k : {1, 2, 5}) {
    const Vector mode = quadrature.values(formula("cos(", k, "*atan2(y, x))"));
    EXPECT_LT(eigenvalue_error(layers.single_layer(), mode, 0.5 / k), margin * 1e-11);
    EXPECT_LT(eigenvalue_error(layers.double_layer(), mode, 0), margin * 1e-11);
  }
}

TEST(LayerPotentials, DoubleLayerOfOneIsMinusAHalfEvenWithoutTheSubtraction) {
  const internal::Boundary boundary(rule_for(torus(), 1e-6).internal_rule());
  internal::MemoryBudget memory(1e9);
  internal::LayerSums sums(boundary, internal::LayerSums::regularized(internal::laplace_kernel(3)),
                           boundary.points, 1e-7, 1, memory);
  EXPECT_THAT(sums.of_one(false).values, testing::Each(testing::DoubleNear(-0.5, 3e-5)));
}

TEST(LayerPotentials, TheLimitsFromEachSideDifferByTheJumps) {
  const auto quadrature = rule_for(star(), 1e-11);
  const LayerPotentials<2> layers(quadrature);
  const Vector density = quadrature.values("exp(x) + y");
  const Vector double_layer = layers.double_layer() * density;
  const Vector adjoint = layers.adjoint_double_layer() * density;
  std::vector<Point<2>> points;
  for (std::size_t i = 0; i < quadrature.size(); ++i)
    points.push_back(quadrature.point(i));
  for (const auto &[side, half] : {std::pair{Side::inside, -0.5}, {Side::outside, 0.5}}) {
    const auto of_dipoles = layers.evaluate({}, density, points, Wanted::values, side);
    const auto of_charges =
        layers.evaluate(density, {}, points, Wanted::values_and_gradients, side);
    for (std::size_t i = 0; i < points.size(); ++i) {
      ASSERT_NEAR(of_dipoles.values[i], double_layer[i] + half * density[i], 1e-8);
      ASSERT_NEAR(of_charges.gradients[i] * quadrature.normal_vector(i),
                  adjoint[i] - half * density[i], 1e-7);
    }
  }
}

TEST(LayerPotentials, RegularisationHasOrderTwoMPlusOne) {
  // On a rule that is far finer than the kernel, the error of S[x^2 - y^2] at (1, 0) is the
  // kernel's.
  const auto rule = rule_for(circle(), 1e-14, 0.005).internal_rule();
  for (const unsigned int m : {1, 2, 3, 4}) {
    const auto error = [&](const double delta) {
      const internal::RegularizedKernel kernel(internal::laplace_kernel(2), {delta, m});
      double sum = 0;
      for (std::size_t i = 0; i < rule->size(); ++i) {
        const auto &p = rule->nodes[i].point;
        sum += rule->weights[i] * (p[0] * p[0] - p[1] * p[1]) *
               kernel(std::pow(p[0] - 1, 2) + p[1] * p[1]).value;
      }
      return std::abs(sum - 0.25);
    };
    EXPECT_NEAR(std::log2(error(0.2) / error(0.1)), 2 * m + 1, 0.3);
  }
}

TEST(LayerPotentials, TheAssembledMatrixIsTheOperator) {
  const auto quadrature = rule_for(sphere(), 1e-5);
  const LayerPotentials<3> layers(quadrature);
  const Vector density = quadrature.values("exp(x) + y");
  Vector difference(density.size());
  layers.assemble(-2, -3).vmult(difference, density);
  layers.combination(2, 3).vmult_add(difference, density);
  EXPECT_LT(max_norm(difference), 1e-5 * max_norm(density));
}

TEST(LayerPotentials, WorkWithDealIISolvers) {
  // (D - 1/2) x = -2 x / 3 on the unit sphere.
  const auto quadrature = rule_for(sphere(), 1e-6);
  const auto d = LayerPotentials<3>(quadrature).double_layer();
  Vector density(quadrature.size());
  dealii::SolverControl control(30, 1e-8);
  dealii::SolverGMRES<Vector>(control).solve(d - 0.5 * dealii::identity_operator(d), density,
                                             quadrature.values("x"),
                                             dealii::PreconditionIdentity());
  density.add(1.5, quadrature.values("x"));
  EXPECT_LT(max_norm(density), 1e-5);
}

TEST(LayerPotentials, BadInputIsNamed) {
  EXPECT_THAT([] { LayerPotentials<2>(rule_for(LevelSet<2>("y - x^2", cube<2>(1)), 1e-3)); },
              refuses_with("open"));
  const ImplicitSurfaceQuadrature<1> for_integrals(circle(),
                                                   Resolution::for_integrals(Tolerance(1e-6)));
  EXPECT_THAT([&] { LayerPotentials<2>{for_integrals}; }, refuses_with("for_layer_potentials"));
  const LayerPotentials<3> layers(rule_for(sphere(), 1e-6), 1 << 20);
  EXPECT_THAT([&] { layers.assemble(1, 0); }, refuses_with<ResourceLimit>("memory"));
  Vector vector(3);
  EXPECT_THAT([&] { layers.single_layer().vmult(vector, vector); }, refuses_with("3 entries"));
}

} // namespace
} // namespace ibim::test
