#pragma once

// Finite element level sets, for the tests on one rank and on several.

#include <ibim/ibim.h>

#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/non_matching/fe_immersed_values.h>
#include <deal.II/numerics/vector_tools.h>

namespace ibim::test {

/// The distance from the unit sphere, which no element holds exactly.
template <int dim>
const dealii::ScalarFunctionFromFunctionObject<dim> unit_distance([](const dealii::Point<dim> &p) {
  return p.norm() - 1;
});

/// Refines the cells at the right half of that sphere.
template <int dim>
void refine_half(dealii::Triangulation<dim> &mesh) {
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->is_locally_owned() && cell->center()[0] > 0 &&
        std::abs(cell->center().norm() - 1) < cell->diameter())
      cell->set_refine_flag();
  mesh.execute_coarsening_and_refinement();
}

/// The flux of x through this rank's cells, by deal.II's own values.
template <int dim>
double flux_by_cells(const ImplicitSurfaceQuadrature<dim - 1> &quadrature,
                     const dealii::Triangulation<dim> &mesh) {
  const CellQuadratures<dim> by_cell(quadrature, mesh);
  const dealii::FE_Q<dim> element(1);
  const dealii::MappingQ<dim> mapping(1);
  double flux = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    if (by_cell.rule(cell).size() > 0) {
      dealii::NonMatching::FEImmersedSurfaceValues<dim> values(
          mapping, element, by_cell.rule(cell),
          dealii::update_JxW_values | dealii::update_normal_vectors |
              dealii::update_quadrature_points);
      values.reinit(typename dealii::Triangulation<dim>::cell_iterator(cell));
      for (const unsigned int q : values.quadrature_point_indices())
        flux += values.quadrature_point(q) * values.normal_vector(q) * values.JxW(q);
    }
  return flux;
}

} // namespace ibim::test
