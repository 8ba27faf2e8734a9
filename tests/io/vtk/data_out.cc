// Files that deal.II's DataOut writes, in which no two cells share a point.
#include "io/sample_files.h"

#include "meshes.h"

#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/numerics/data_out.h>

namespace ibim::test {
namespace {

/// Writes the distance from the unit sphere as "phi", its negative as "minus", and its value at
/// each cell's centre as "cellwise". Elements of a higher degree are written as Lagrange cells.
template <int dim>
std::string data_out(const Scratch &scratch, const std::string &name,
                     const dealii::Triangulation<dim> &mesh,
                     const dealii::FiniteElement<dim> &element) {
  dealii::DoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(element);
  const auto &mapping = element.reference_cell().template get_default_linear_mapping<dim, dim>();
  dealii::Vector<double> phi(dofs.n_dofs());
  dealii::VectorTools::interpolate(mapping, dofs, unit_distance<dim>, phi);
  dealii::Vector<double> minus = phi;
  minus *= -1;
  dealii::Vector<double> cellwise(mesh.n_active_cells());
  for (const auto &cell : mesh.active_cell_iterators())
    cellwise[cell->active_cell_index()] = cell->center().norm() - 1;

  dealii::DataOut<dim> out;
  out.attach_dof_handler(dofs);
  out.add_data_vector(phi, "phi");
  out.add_data_vector(minus, "minus");
  out.add_data_vector(cellwise, "cellwise");
  dealii::DataOutBase::VtkFlags flags;
  flags.write_higher_order_cells = element.degree > 1 && element.reference_cell().is_hyper_cube();
  out.set_flags(flags);
  out.build_patches(mapping, element.degree);
  std::ofstream stream(scratch.path(name));
  name.back() == 'u' ? out.write_vtu(stream) : out.write_vtk(stream);
  return scratch.path(name);
}

/// The level encloses the unit ball, to this share of its volume. Returns the warnings.
template <int dim>
Sentences expect_ball(const std::string &file, const std::string &array, const double share) {
  const auto found =
      integrate(read_geometry<dim>(file, with_array(array)), 1., Tolerance(share / 4));
  EXPECT_TRUE(found.within_tolerance) << file;
  EXPECT_EQ(found.n_components, 1) << file;
  EXPECT_NEAR(found.volume.value_or(0) / (dim == 2 ? M_PI : 4 * M_PI / 3), 1, share) << file;
  return found.warnings;
}

// Linear interpolation moves the unit sphere inwards by about (dim - 1) h^2 / 12.

TEST(DataOut, ALevelOnQuadrilateralsIsACurveWhateverTheirSizes) {
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 32, -1.3, 1.4);
  const Scratch scratch;
  expect_ball<2>(data_out(scratch, "even.vtu", mesh, dealii::FE_Q<2>(1)), "phi", 2e-3);
  refine_half(mesh);
  for (const char *name : {"a.vtu", "a.vtk"})
    for (const char *array : {"phi", "minus"})
      EXPECT_THAT(expect_ball<2>(data_out(scratch, name, mesh, dealii::FE_Q<2>(1)), array, 2e-3),
                  testing::IsEmpty());
  EXPECT_THAT(expect_ball<2>(scratch.path("a.vtu"), "cellwise", 5e-3),
              Contains(HasSubstr("jumps")));
}

TEST(DataOut, LagrangeCellsKeepTheirOrder) {
  dealii::Triangulation<3> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 6, -1.3, 1.4);
  refine_half(mesh);
  const Scratch scratch;
  const std::string file = data_out(scratch, "a.vtu", mesh, dealii::FE_Q<3>(3));
  EXPECT_THAT(expect_ball<3>(file, "phi", 1e-3), testing::IsEmpty());
  EXPECT_THAT([&] { read_any_geometry(file); }, refuses_with("higher order"));
}

TEST(DataOut, ALevelMayLieOnSimplices) {
  dealii::Triangulation<2> triangles;
  dealii::GridGenerator::subdivided_hyper_cube_with_simplices(triangles, 32, -1.3, 1.4);
  dealii::Triangulation<3> tetrahedra;
  dealii::GridGenerator::subdivided_hyper_cube_with_simplices(tetrahedra, 8, -1.3, 1.4);
  const Scratch scratch;
  expect_ball<2>(data_out(scratch, "a.vtu", triangles, dealii::FE_SimplexP<2>(1)), "phi", 2e-3);
  expect_ball<3>(data_out(scratch, "a.vtu", tetrahedra, dealii::FE_SimplexP<3>(2)), "phi", 4e-3);
}

TEST(DataOut, ALevelEndsWhereItLeavesTheMesh) {
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 16, 0, 1.3);
  refine_half(mesh);
  const auto length = integrate(
      read_geometry<2>(data_out(Scratch(), "a.vtu", mesh, dealii::FE_Q<2>(1)), with_array("phi")),
      1., Tolerance(1e-3));
  EXPECT_NEAR(length.value / (M_PI / 2), 1, 2e-3);
  EXPECT_FALSE(length.volume.has_value());
}

TEST(DataOut, HangingNodesLeaveNoFacesInsideAndNoCracks) {
  dealii::Triangulation<3> box;
  dealii::GridGenerator::subdivided_hyper_cube(box, 4, 0, 2);
  refine_half(box);
  const Scratch scratch;
  const auto surface = [&](const dealii::Triangulation<3> &mesh) {
    return integrate(read_geometry<3>(data_out(scratch, "a.vtu", mesh, dealii::FE_Q<3>(1))), 1.,
                     Tolerance(0.1));
  };
  const auto of_box = surface(box);
  EXPECT_NEAR(of_box.value, 24, 1e-12);
  EXPECT_NEAR(of_box.volume.value_or(0), 8, 1e-12);

  // Here the nodes hang off their faces, and the boundary lies between a polyhedron and the sphere.
  dealii::Triangulation<3> ball;
  dealii::GridGenerator::hyper_ball(ball);
  ball.refine_global(2);
  refine_half(ball);
  const auto of_ball = surface(ball);
  EXPECT_EQ(of_ball.n_components, 1);
  EXPECT_NEAR(of_ball.volume.value_or(0) / (4 * M_PI / 3), 0.96, 0.04);
}

} // namespace
} // namespace ibim::test
