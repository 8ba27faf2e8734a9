#include "expectations.h"

#include "meshes.h"
#include "parallel/world.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/lac/trilinos_vector.h>

namespace ibim::test {
namespace {

TEST(Ranks, TakeALevelSetFromADistributedMeshAndHandItsRuleBack) {
  dealii::parallel::distributed::Triangulation<2> mesh(MPI_COMM_WORLD);
  dealii::GridGenerator::hyper_cube(mesh, -1.5, 1.5);
  mesh.refine_global(5);
  refine_half(mesh);
  dealii::DoFHandler<2> dofs(mesh);
  dofs.distribute_dofs(dealii::FE_Q<2>(3));
  dealii::TrilinosWrappers::MPI::Vector owned(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  dealii::VectorTools::interpolate(dofs, unit_distance<2>, owned);
  EXPECT_THAT([&] { FiniteElementLevelSet<2>(dofs, owned); }, refuses_with("ghost"));
  dealii::TrilinosWrappers::MPI::Vector values(
      dofs.locally_owned_dofs(), dealii::DoFTools::extract_locally_relevant_dofs(dofs),
      MPI_COMM_WORLD);
  values = owned;

  const FiniteElementLevelSet<2> shape(dofs, values);
  const auto length = integrate(shape, 1., on_all_ranks(1e-6));
  EXPECT_NEAR(length.value, 2 * M_PI, 1e-5);
  EXPECT_NEAR(world().sum(flux_by_cells(length.quadrature, mesh)), 2 * M_PI, 1e-5);
  EXPECT_NEAR(world().sum(flux_by_cells(integrate(shape, 1.).quadrature, mesh)), 2 * M_PI, 1e-5);
}

} // namespace
} // namespace ibim::test
