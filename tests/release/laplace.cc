// This file only ever grows: see released.h.
#include "released.h"

namespace release {
namespace {
using ibim::Side;
using ibim::Wanted;

const ibim::Tolerance three_digits(1e-3);

auto is_about(const double value) {
  return DoubleNear(value, 5e-3);
}

template <int dim>
ibim::ImplicitSurfaceQuadrature<dim - 1> rule_for_layers() {
  return {unit_sphere<dim>(), ibim::Resolution::for_layer_potentials(ibim::Tolerance(2e-4))};
}

/// On the unit sphere x is an eigenfunction of each operator, and so is 1 of the double layer.
template <int dim>
void use_layer_potentials() {
  const auto rule = rule_for_layers<dim>();
  const ibim::LayerPotentials<dim> layers(rule);
  const dealii::Vector<double> x = rule.values("x");
  const dealii::Vector<double> one = rule.values(1.);
  const auto factor = [&](const auto &op, const dealii::Vector<double> &density) {
    dealii::Vector<double> image(rule.size());
    op.vmult(image, density);
    return image * density / (density * density);
  };
  EXPECT_THAT(factor(layers.single_layer(), x), is_about(1. / dim));
  EXPECT_THAT(factor(layers.double_layer(), one), is_about(-0.5));
  EXPECT_THAT(factor(layers.adjoint_double_layer(), one), is_about(-0.5));
  const double mixed = 1. / dim - (dim - 2) / 3.;
  EXPECT_THAT(factor(layers.template combination<dealii::Vector<double>>(1, 2), x),
              is_about(mixed));
  EXPECT_THAT(factor(ibim::LayerPotentials<dim>(rule, 1 << 30).assemble(1, 2), x), is_about(mixed));

  EXPECT_THAT(layers.evaluate({}, one, {on_x_axis<dim>(1)}).values, ElementsAre(is_about(0)));
  const ibim::PointValues<dim> inner =
      layers.evaluate(x, one, {on_x_axis<dim>(1)}, Wanted::values_and_gradients, Side::inside);
  EXPECT_THAT(inner.values, ElementsAre(is_about(1. / dim - 1)));
  EXPECT_NEAR(inner.gradients.at(0)[0], 1. / dim, 2e-2);
  EXPECT_EQ((ibim::PointValues<dim>{{1}, {on_x_axis<dim>(2)}}.gradients[0][0]), 2);
}

TEST(Release_0_1, HasLayerPotentials) {
  use_layer_potentials<2>();
  use_layer_potentials<3>();
}

/// The solution is x, inside the unit sphere.
template <int dim>
void use_solutions() {
  const Point<dim> p = on_x_axis<dim>(0.5);
  const ibim::LaplaceSolution<dim> u =
      ibim::solve_laplace(unit_sphere<dim>(), Side::inside, ibim::Dirichlet<dim>("x"), three_digits,
                          ibim::Targets<dim>::everywhere(Wanted::values_and_gradients));
  const dealii::Function<dim> &function = u;
  EXPECT_THAT(function.value(p, 0), is_about(0.5));
  EXPECT_THAT(u.value(p), is_about(0.5));
  EXPECT_THAT(u.gradient(p)[0], is_about(1));
  std::vector<double> values(1);
  std::vector<dealii::Tensor<1, dim>> gradients(1);
  u.value_list({p}, values);
  u.gradient_list({p}, gradients);
  EXPECT_THAT(values[0], is_about(0.5));
  EXPECT_THAT(gradients[0][0], is_about(1));
  EXPECT_THAT(u.evaluate({p}).values, ElementsAre(is_about(0.5)));
  EXPECT_THAT(u.evaluate({p}, Wanted::values_and_gradients).gradients.at(0)[0], is_about(1));
  EXPECT_TRUE(u.report().within_tolerance);
  EXPECT_EQ(u.side(), Side::inside);
  EXPECT_THAT(u.boundary_values()[0], is_about(u.quadrature().point(0)[0]));
  EXPECT_THAT(u.normal_derivatives()[0], is_about(u.quadrature().point(0)[0]));

  const std::vector<ibim::BoundaryCondition<dim>> conditions{
      ibim::Neumann<dim>("nx"), ibim::Robin<dim>(1., 2., "3*x"), {1., 0., "x"}};
  for (const auto &each :
       ibim::solve_laplace_each(unit_sphere<dim>(), Side::inside, conditions, three_digits, {p}))
    EXPECT_THAT(each.at_targets().values, ElementsAre(is_about(0.5)));
  const ibim::SurfacePoint<dim> at{p, p};
  EXPECT_THAT((std::array{conditions[1].a(at), conditions[1].b(at), conditions[1].g(at)}),
              ElementsAre(1, 2, 1.5));
}

TEST(Release_0_1, HasSolutions) {
  use_solutions<2>();
  use_solutions<3>();
  const ibim::Dirichlet<2> x("x");
  EXPECT_THAT(ibim::solve_laplace(unit_sphere<2>(), Side::outside, x).value({2, 0}), is_about(0.5));
  EXPECT_THAT(ibim::solve_laplace_each<2>(unit_sphere<2>(), Side::outside, {x})[0].value({4, 0}),
              is_about(0.25));
}

TEST(Release_0_1, HasTargets) {
  const std::vector<Point<2>> points{{1, 2}};
  EXPECT_TRUE(ibim::Targets<2>().is_everywhere);
  EXPECT_FALSE(ibim::Targets<2>(points).is_everywhere);
  EXPECT_EQ(ibim::Targets<2>(points).wanted, Wanted::values);
  EXPECT_EQ(ibim::Targets<2>(points, Wanted::values_and_gradients).wanted,
            Wanted::values_and_gradients);
  EXPECT_EQ((ibim::Targets<2>{Point<2>(1, 2)}.points), points);
}

/// In a ball of permittivity 3 a uniform field is dim / (dim + 2) of the incident one.
template <int dim>
void use_dielectrics() {
  const Point<dim> p = on_x_axis<dim>(0.5);
  const ibim::Dielectric<dim> in_field(3, 1, "x");
  const auto u = ibim::solve_laplace(unit_sphere<dim>(), in_field, three_digits, {p});
  EXPECT_THAT(u.value(p), is_about(0.5 * dim / (dim + 2)));
  EXPECT_THAT(u.induced().value(p), is_about(-1. / (dim + 2)));
  EXPECT_FALSE(u.side().has_value());
  EXPECT_THAT(
      ibim::solve_laplace_each<dim>(unit_sphere<dim>(), {in_field}, three_digits, {p})[0].value(p),
      is_about(u.value(p)));

  const ibim::PointCharge<dim> charge{p, 2};
  const typename ibim::Dielectric<dim>::Charges charges{charge};
  const Paraboloid<dim> function;
  EXPECT_EQ(in_field.inside, 3);
  EXPECT_EQ(in_field.outside, 1);
  EXPECT_EQ(ibim::Dielectric<dim>(3, 1, std::string("y"), charges).formula, "y");
  EXPECT_EQ(ibim::Dielectric<dim>(3, 1, charges).charges.at(0).position, p);
  EXPECT_EQ(ibim::Dielectric<dim>(3, 1, {{p, 2}}).charges.at(0).charge, 2);
  EXPECT_EQ(ibim::Dielectric<dim>(3, 1, function).function, &function);
  EXPECT_EQ(ibim::Dielectric<dim>(3, 1, function, charges).charges.size(), 1);
  static_assert(!std::is_constructible_v<ibim::Dielectric<dim>, double, double, Paraboloid<dim>>);
}

TEST(Release_0_1, HasDielectrics) {
  use_dielectrics<2>();
  use_dielectrics<3>();
  const ibim::Dielectric<2> in_field(3, 1, "x");
  EXPECT_THAT(ibim::solve_laplace(unit_sphere<2>(), in_field).value({0.5, 0}), is_about(0.25));
  EXPECT_THAT(ibim::solve_laplace_each<2>(unit_sphere<2>(), {in_field})[0].value({0.5, 0}),
              is_about(0.25));
}

template <int dim>
void use_solver() {
  const Point<dim> p = on_x_axis<dim>(0.5);
  ibim::LaplaceSolver<dim> first(rule_for_layers<dim>(), three_digits);
  ibim::LaplaceSolver<dim> solver(std::move(first));
  EXPECT_THAT(solver.solve(Side::inside, ibim::Dirichlet<dim>("x")).value(p), is_about(0.5));
  EXPECT_THAT(solver.solve(ibim::Dielectric<dim>(3, 1, "x")).value(p),
              is_about(0.5 * dim / (dim + 2)));
  solver = ibim::LaplaceSolver<dim>(rule_for_layers<dim>());
  EXPECT_THAT(solver.solve(Side::inside, ibim::Neumann<dim>("x"), {p}).at_targets().values,
              ElementsAre(is_about(0.5)));
  EXPECT_THAT(solver.solve(ibim::Dielectric<dim>(3, 1, "x"), {p}).at_targets().values,
              ElementsAre(is_about(0.5 * dim / (dim + 2))));
}

TEST(Release_0_1, HasSolvers) {
  use_solver<2>();
  use_solver<3>();
  EXPECT_THAT(ibim::LaplaceSolver<3>(rule_for_layers<3>()).capacitance().value.value_or(0),
              is_about(1));
}

TEST(Release_0_1, HasCapacitances) {
  const ibim::Capacitance<3> ball = ibim::capacitance(unit_sphere<3>(), three_digits);
  EXPECT_TRUE(ball.within_tolerance);
  EXPECT_THAT(ball.value.value_or(0), is_about(1));
  EXPECT_THAT(ball.potential({3}).value({0, 0, 2}), is_about(1.5));

  // Two wires of radius 1/2 whose axes are 2 apart.
  const ibim::LevelSet<2> wires("(abs(x) - 1)^2 + y^2 - 0.25", box<2>());
  const ibim::Capacitance<2> pair = ibim::capacitance(wires);
  EXPECT_THAT(pair.matrix(0, 0), is_about(0.5 / std::acosh(2)));
  EXPECT_THAT(pair.potential({1, 0}).value({0, 1}), is_about(0.5));
  const ibim::Body<2> &right = pair.bodies.at(1);
  EXPECT_THAT(right.centroid[0], is_about(1));
  EXPECT_THAT(right.measure, is_about(M_PI));
  EXPECT_THAT(right.volume, is_about(M_PI / 4));
  const ibim::Body<3> body{{1, 2, 3}, 4, 5};
  EXPECT_THAT((std::array{body.centroid[2], body.measure, body.volume}), ElementsAre(3, 4, 5));
  const ibim::ImplicitSurfaceQuadrature<1> rule(
      wires, ibim::Resolution::for_layer_potentials(three_digits));
  EXPECT_THAT(ibim::LaplaceSolver<2>(rule).capacitance().matrix(0, 0), is_about(pair.matrix(0, 0)));
}

TEST(Release_0_2, HasPolarizability) {
  const ibim::Polarizability<2> metal = ibim::polarizability(unit_sphere<2>());
  EXPECT_THAT(metal.matrix[0][0], is_about(2 * M_PI));
  EXPECT_FALSE(metal.added_mass.has_value());
  EXPECT_THAT(metal.potential(on_x_axis<2>(1)).value(on_x_axis<2>(2)), is_about(-1.5));
  EXPECT_THAT(ibim::polarizability(unit_sphere<3>(), three_digits).matrix[2][2] / 4,
              is_about(M_PI));
  const ibim::Polarizability<2> obstacle = ibim::polarizability(unit_sphere<2>(), 0, three_digits);
  EXPECT_THAT(obstacle.added_mass.value_or(dealii::Tensor<2, 2>())[1][1], is_about(M_PI));

  ibim::LaplaceSolver<2> solver(rule_for_layers<2>(), three_digits);
  EXPECT_THAT(solver.polarizability().matrix[1][1], is_about(2 * M_PI));
  EXPECT_THAT(solver.polarizability(3).matrix[1][1], is_about(M_PI));
}

TEST(Release_0_2, HasChargesFaradsAndADiagonal) {
  EXPECT_THAT(1e10 * ibim::Capacitance<3>::unit_in_farads(1), is_about(1.1127));
  const auto u =
      ibim::solve_laplace(unit_sphere<3>(), Side::outside, ibim::Dirichlet<3>(1.), three_digits);
  const std::array<dealii::Vector<double>, 2> charges = u.surface_charges();
  EXPECT_THAT(charges[0].mean_value(), is_about(1));
  EXPECT_THAT(charges[1].mean_value(), is_about(0));
  EXPECT_TRUE(u.report().converged);

  const auto rule = rule_for_layers<2>();
  const dealii::Vector<double> x = rule.values("x");
  dealii::Vector<double> image(rule.size());
  ibim::LayerPotentials<2>(rule).single_layer_with_diagonal().vmult(image, x);
  EXPECT_THAT(image * x / (x * x), is_about(0.5));
}

TEST(Release_0_2, HasScreening) {
  const ibim::BoundaryCondition<2> condition = ibim::Dirichlet<2>("exp(2*x)").screened(2);
  EXPECT_EQ(condition.screening, 2);
  EXPECT_THAT(ibim::solve_laplace(unit_sphere<2>(), Side::inside, condition).value({0, 0.5}),
              is_about(1));
  const auto alike = ibim::Dielectric<2>(1, 1, std::string_view("exp(2*x)")).screened(2, 2);
  EXPECT_EQ(alike.screening_inside + alike.screening_outside, 4);
  EXPECT_THAT(ibim::solve_laplace(unit_sphere<2>(), alike, three_digits).value({0, 0.5}),
              is_about(1));
}

TEST(Release_0_2, HasSolvation) {
  const ibim::Molecule ion({{{}, 2, 1}});
  const ibim::Solvent water;
  EXPECT_THAT((std::array{water.inside, water.outside, water.salt, water.temperature}),
              ElementsAre(2, 78.54, 0, 298.15));
  EXPECT_THAT((ibim::Solvent{1, 80, 0.15, 298.15}.screening()), is_about(0.126));
  const ibim::Solvation found = ibim::solvation(ion);
  EXPECT_NEAR(found.value, -40.45, 0.05);
  EXPECT_NEAR(found.kj_per_mol(), -169.2, 0.2);
  EXPECT_THAT(found.reaction_potentials, ElementsAre(DoubleNear(-136.5, 0.2)));
  EXPECT_EQ(found.n_cavities, 0);
  EXPECT_NEAR(found.potential.value(on_x_axis<3>(4)), 1.784, 0.02);
  EXPECT_TRUE(ibim::solvation(ion, water, three_digits).within_tolerance);
}

} // namespace
} // namespace release
