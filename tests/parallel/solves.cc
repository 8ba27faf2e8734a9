#include "solutions.h"

#include "parallel/world.h"
#include "quadrature/rule.h"

#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_gmres.h>
#include <deal.II/lac/trilinos_vector.h>

namespace ibim::test {
namespace {

/// The largest error at the points, which may differ from rank to rank.
template <int dim, typename Exact>
double error_at(const LaplaceSolution<dim> &u, const Exact &exact,
                const std::vector<Point<dim>> &points) {
  EXPECT_TRUE(u.report().within_tolerance);
  const std::vector<double> values = u.evaluate(points).values;
  double error = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    error = larger(error, std::abs(values[i] - exact(points[i])));
  return error / world().max(max_norm(u.boundary_values()));
}

TEST(Ranks, SolveInATorusWithTargetsOfTheirOwn) {
  const Charge<3> charge{{1.5, 0.4, 0.6}};
  const LevelSet<3> shape = torus();
  const auto u = solve_laplace(shape, Side::inside, Dirichlet<3>(charge), on_all_ranks(1e-5));
  std::vector<Point<3>> points;
  for (unsigned int i = 300 * world().rank(); i > 0; --i)
    for (const Point<3> &point :
         approach(shape, {std::cos(i), std::sin(i), 0.2 * std::sin(3. * i)}, Side::inside))
      points.push_back(point);
  EXPECT_LT(error_at(u, charge, points), 1e-5);
  EXPECT_TRUE(std::isnan(u.value({0, 0, 5})));
}

TEST(Ranks, OneSolutionMayBeTheDataOfAnother) {
  const auto outer = solve_laplace(LevelSet<2>("x^2 + y^2 - 4", cube<2>(3)), Side::inside,
                                   Dirichlet<2>("x*y"), on_all_ranks(1e-8));
  const auto inner = solve_laplace(circle(), Side::inside, Dirichlet<2>(outer), on_all_ranks(1e-6));
  EXPECT_NEAR(inner.value({0.5, 0.5}), 0.25, 1e-6);
}

TEST(Ranks, OneAloneMayAskForGradients) {
  const auto u = solve_laplace(circle(), Side::inside, Dirichlet<2>("x*y"), on_all_ranks(1e-8));
  const bool asks = world().is_first();
  const auto found = u.evaluate({{0.3, 0.5}}, asks ? Wanted::values_and_gradients : Wanted::values);
  EXPECT_NEAR(found.values[0], 0.15, 1e-8);
  ASSERT_EQ(found.gradients.size(), asks ? 1 : 0);
  for (const auto &gradient : found.gradients)
    EXPECT_NEAR(gradient[0], 0.5, 1e-7);
}

TEST(Ranks, SolveEachConditionInThePlane) {
  const Charge<2> charge{{2, 1}};
  const auto points = approach(star(), {0.9, 0.5}, Side::inside);
  for (const auto &[a, b] : {std::pair{1., 0.}, {1., 1e-4}, {1., 3.}, {0., 1.}, {-0.3, 1.}}) {
    const auto u =
        solve_laplace(star(), Side::inside, condition_of<2>(charge, a, b), on_all_ranks(1e-7),
                      Targets<2>::everywhere(Wanted::values_and_gradients));
    const double mean = a == 0 ? boundary_mean(star(), charge) : 0;
    EXPECT_LT(error_at(
                  u, [&](const Point<2> &p) { return charge(p) - mean; }, points),
              1e-7)
        << a << ", " << b;
  }
}

TEST(Ranks, FindTheChargeOfNestedAndCloseBodies) {
  const LevelSet<2> cable("(x^2 + y^2 - 1)*(x^2 + y^2 - 0.25)*(x^2 + y^2 - 0.2304)", cube<2>(1.5));
  const auto found = capacitance(cable, on_all_ranks(1e-8));
  ASSERT_EQ(found.bodies.size(), 2);
  EXPECT_NEAR(found.matrix(0, 0) * std::log(0.5 / 0.48), 1, 1e-8);
}

TEST(Ranks, GiveTheSerialSolutionForBodiesOfDifferentSpacings) {
  const LevelSet<3> pair("min(x^2 + y^2 + z^2 - 1, (x - 1.5)^2 + y^2 + z^2 - 0.09)", cube<3>(2));
  const Dielectric<3> dielectric(4, 80, "z", {{{1.4, 0, 0.1}, 1}, {{-3, 0, 0}, 2}});
  const std::vector<Point<3>> points{{1.1, 0, 0}, {1.5, 0.3, 0}, {-1, 0, 0}, {40, 0, 9}};
  const auto serial = solve_laplace(pair, dielectric, Tolerance(1e-4), points);
  const auto shared = solve_laplace(pair, dielectric, on_all_ranks(1e-4), points);
  EXPECT_LT(error_at(
                shared, [&](const Point<3> &p) { return serial.value(p); }, points),
            1e-5);
}

TEST(Ranks, SolveForTwoScreenedMedia) {
  // Born's ion: q (1 / (outside (1 + kappa)) - 1 / inside) on the unit ball.
  const auto u = solve_laplace(sphere(), Dielectric<3>(2, 8, {{{0, 0, 0}, 1}}).screened(0, 3),
                               on_all_ranks(1e-4), {{0.5, 0, 0}});
  EXPECT_NEAR(u.induced().at_targets().values[0], 1. / 32 - 0.5, 1e-4 / 32);
}

TEST(Ranks, MayHaveNoNodes) {
  Resolution resolution = Resolution::for_layer_potentials(Tolerance(1e-3));
  resolution.spacing = 0.1;
  const auto quadrature = [&](const Resources &resources) {
    return ImplicitSurfaceQuadrature<1>(circle().where("x > 0.9"), resolution, resources);
  };
  const ImplicitSurfaceQuadrature<1> shared = quadrature(on_all_ranks(0.1));
  EXPECT_NEAR(integrate(shared, 1.).value, integrate(quadrature({}), 1.).value, 1e-12);

  // A rule of one rank, with a partition that leaves it all to the last.
  auto rule = std::make_shared<internal::Rule>(
      *ImplicitSurfaceQuadrature<1>(star(), Resolution::for_layer_potentials(Tolerance(1e-8)))
           .internal_rule());
  rule->partition = {world(), {{{{-9, 0, 0}}, 1}}};
  if (!rule->partition.owns({})) {
    rule->nodes.clear();
    rule->weights.clear();
    rule->components.clear();
    rule->grids[0].end = 0;
  }
  LaplaceSolver<2> solver{ImplicitSurfaceQuadrature<1>(rule), Tolerance(1e-8)};
  const Charge<2> charge{{2, 1}};
  for (const double b : {0., 1e-4, 1.}) {
    const auto u = solver.solve(Side::inside, condition_of<2>(charge, 1., b));
    EXPECT_NEAR(u.value({0.3, 0.1}), charge({0.3, 0.1}), 1e-6);
    EXPECT_EQ(u.normal_derivatives().size(), rule->size());
  }
}

TEST(Ranks, ApplyLayerOperatorsToTrilinosVectors) {
  using Distributed = dealii::TrilinosWrappers::MPI::Vector;
  const ImplicitSurfaceQuadrature<2> quadrature(
      sphere(), Resolution::for_layer_potentials(Tolerance(1e-6)), on_all_ranks(0.1));
  const LayerPotentials<3> layers(quadrature);
  EXPECT_THAT([&] { layers.single_layer(); }, refuses_with("distributed"));

  // On the unit sphere z is an eigenfunction of D, with the eigenvalue -1/6.
  const auto double_layer = layers.double_layer<Distributed>();
  const auto inside_limit = double_layer - 0.5 * dealii::identity_operator(double_layer);
  Distributed z(quadrature.locally_owned_nodes(), quadrature.communicator());
  std::copy_n(quadrature.values("z").begin(), quadrature.size(), z.begin());
  Distributed density(z);
  dealii::SolverControl control(30, 1e-6);
  dealii::SolverGMRES<Distributed>(control).solve(inside_limit, density, z,
                                                  dealii::PreconditionIdentity());
  density.add(1.5, z);
  EXPECT_LT(world().max(max_norm(density)), 2e-5);
}

TEST(Ranks, StopTogetherAtTheLimitOfMemory) {
  Options options = on_all_ranks(1e-10);
  options.max_memory = 4 << 20;
  const auto found = capacitance(sphere(), options);
  EXPECT_THAT(found.warnings, Contains(HasSubstr("memory")));
  expect_honest(found, found.value.value_or(0) - 1);
}

} // namespace
} // namespace ibim::test
