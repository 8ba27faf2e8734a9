#include "expectations.h"

#include "meshes.h"
#include "shapes.h"

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_q_eulerian.h>
#include <deal.II/grid/grid_tools.h>

namespace ibim::test {
namespace {

template <int dim>
FiniteElementLevelSet<dim> interpolated_sphere(const dealii::Triangulation<dim> &mesh,
                                               const unsigned int degree) {
  dealii::DoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(dealii::FE_Q<dim>(degree));
  dealii::Vector<double> values(dofs.n_dofs());
  dealii::VectorTools::interpolate(dofs, unit_distance<dim>, values);
  dealii::AffineConstraints<double> constraints;
  dealii::DoFTools::make_hanging_node_constraints(dofs, constraints);
  constraints.close();
  constraints.distribute(values);
  return {dofs, values};
}

TEST(FiniteElementLevelSet, KeepsTheOrderOfItsElement) {
  for (const unsigned int degree : {1, 2, 3, 4}) {
    // The root mean squares of the errors in the position, the normal and the curvature.
    const auto errors = [&](const unsigned int n_cells) {
      dealii::Triangulation<2> mesh;
      dealii::GridGenerator::subdivided_hyper_cube(mesh, n_cells, -1.43, 1.57);
      Resolution resolution = Resolution::for_integrals(Tolerance(1e-12));
      resolution.spacing = 0.3 / n_cells;
      const ImplicitSurfaceQuadrature<1> rule(interpolated_sphere(mesh, degree), resolution);
      const auto norm = [&](const std::string &error) {
        return std::sqrt(integrate(rule, "(" + error + ")^2").value);
      };
      return std::array{norm("sqrt(x^2 + y^2) - 1"), norm("x*ny - y*nx"), norm("curvature - 1")};
    };
    const auto coarse = errors(16);
    const auto fine = errors(64);
    for (unsigned int k = 0; k < 3; ++k) {
      const double order = std::log2(coarse[k] / fine[k]) / 2;
      RecordProperty(formula("degree_", degree, "_derivative_", k), formula(order));
      EXPECT_GT(order, degree + 0.7 - k) << "degree " << degree << ", derivative " << k;
    }
  }
}

TEST(FiniteElementLevelSet, SolvesOnAMeshThatIsDistortedAndRefinedAdaptively) {
  dealii::Triangulation<3> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 10, -1.5, 1.5);
  dealii::GridTools::distort_random(0.1, mesh);
  refine_half(mesh);
  const auto found = capacitance(interpolated_sphere(mesh, 2), Tolerance(1e-3));
  EXPECT_TRUE(found.within_tolerance);
  EXPECT_NEAR(found.value.value_or(0), 1, 1e-3);
}

TEST(FiniteElementLevelSet, EndsAtTheBoundaryOfTheMesh) {
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_rectangle(mesh, {20, 10}, {-1.5, 0.5}, {1.5, 1.5});
  const auto arc = integrate(interpolated_sphere(mesh, 3), 1., Tolerance(1e-3));
  expect_within(1e-3, arc, arc.value / (2 * M_PI / 3) - 1);
  EXPECT_FALSE(arc.volume.has_value());
}

TEST(FiniteElementLevelSet, LiesWhereTheMappingMovesTheMesh) {
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 12, -1.5, 1.5);
  dealii::DoFHandler<2> vectors(mesh);
  vectors.distribute_dofs(dealii::FESystem<2>(dealii::FE_Q<2>(1), 2));
  dealii::DoFHandler<2> dofs(mesh);
  dofs.distribute_dofs(dealii::FE_Q<2>(2));
  dealii::Vector<double> values(dofs.n_dofs());
  const dealii::ScalarFunctionFromFunctionObject<2> unit_circle(
      [](const Point<2> &p) { return p.square() - 1; });
  dealii::VectorTools::interpolate(dofs, unit_circle, values);

  // Each mapping doubles the circle, and moves it partly or wholly off the unmapped mesh.
  for (const double shift : {2., 50.}) {
    const dealii::FunctionFromFunctionObjects<2> displacement(
        {[&](const Point<2> &p) { return p[0] + shift; }, [](const Point<2> &p) { return p[1]; }});
    dealii::Vector<double> displacements(vectors.n_dofs());
    dealii::VectorTools::interpolate(vectors, displacement, displacements);
    const dealii::MappingQEulerian<2> mapping(2, vectors, displacements);
    const auto moment = integrate(FiniteElementLevelSet<2>(dofs, values, mapping), "x");
    expect_within(1e-6, moment, moment.value / (4 * M_PI * shift) - 1);
    EXPECT_NEAR(moment.volume.value_or(0), 4 * M_PI, 1e-5);

    dealii::Vector<double> damaged = values;
    damaged[0] = NAN;
    EXPECT_THAT([&] { FiniteElementLevelSet<2>(dofs, damaged, mapping); },
                refuses_with(formula("(", shift - 2.75, ", -2.75)")));
  }
}

TEST(FiniteElementLevelSet, NamesWhatDoesNotSuit) {
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::hyper_cube(mesh);
  dealii::DoFHandler<2> dofs(mesh);
  const auto make = [&](const unsigned int size) {
    return [&, size] { FiniteElementLevelSet<2>(dofs, dealii::Vector<double>(size)); };
  };
  EXPECT_THAT(make(4), refuses_with("distribute_dofs"));
  dofs.distribute_dofs(dealii::FE_Q<2>(1));
  EXPECT_THAT(make(5), refuses_with("5 values"));
  EXPECT_THAT(make(4), refuses_with("changes sign"));
  dofs.distribute_dofs(dealii::FESystem<2>(dealii::FE_Q<2>(1), 2));
  EXPECT_THAT(make(8), refuses_with("scalar"));
}

TEST(CellQuadratures, GiveTheWholeRuleThroughTheValuesOfDealII) {
  dealii::Triangulation<3> mesh;
  dealii::GridGenerator::subdivided_hyper_rectangle(mesh, {4, 6, 8}, {-2, -1.5, -1.25},
                                                    {2, 1.5, 1.25});
  Resolution resolution = Resolution::for_integrals(Tolerance(1e-9));
  resolution.spacing = 0.125; // Many nodes are on faces of the mesh, and must count once.
  const ImplicitSurfaceQuadrature<2> quadrature(sphere(), resolution);
  EXPECT_NEAR(flux_by_cells(quadrature, mesh), 4 * M_PI, 1e-7);
  dealii::GridTools::distort_random(0.2, mesh);
  refine_half(mesh);
  EXPECT_NEAR(flux_by_cells(quadrature, mesh), 4 * M_PI, 1e-7);
}

} // namespace
} // namespace ibim::test
