#pragma once

#include <ibim/quadrature/implicit_surface_quadrature.h>

#include <deal.II/fe/mapping_q1.h>
#include <deal.II/grid/tria.h>

#include <map>

namespace ibim {

/**
 * A quadrature's nodes by the cell of a mesh that they lie in, for assembling surface terms.
 *
 *     FEImmersedSurfaceValues<dim> values(mapping, element, cells.rule(cell), flags);
 *     values.reinit(cell);
 *
 * The cells' rules add up to the whole, but one alone is not accurate for its cell. So a form is
 * integrated as well as its integrand is smooth along the shape: to second order in the
 * quadrature's spacing for continuous elements, and to first for their gradients. Make that spacing
 * a third of the cells' width or less.
 *
 * On a distributed mesh each rank gets the nodes in the cells that it owns. The quadrature is then
 * either whole on each rank, or shared by the mesh's ranks, and the constructor collective. A node
 * more than half a cell from the mesh belongs to no cell.
 */
template <int dim>
class CellQuadratures {
public:
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;

  /// It is valid until the mesh is changed.
  /// @throws InvalidInput if the shape has no normals, or the cells are simplices.
  CellQuadratures(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                  const dealii::Triangulation<dim> &triangulation,
                  const dealii::Mapping<dim> &mapping = dealii::StaticMappingQ1<dim>::mapping);

  /// In the reference cell, as `NonMatching::QuadratureGenerator` gives one. It may be empty.
  const dealii::NonMatching::ImmersedSurfaceQuadrature<dim> &rule(const Cell &cell) const {
    return entry(cell).rule;
  }

  /// The number of each of its points among the quadrature's nodes on all ranks.
  const std::vector<dealii::types::global_dof_index> &nodes(const Cell &cell) const {
    return entry(cell).nodes;
  }

private:
  struct Entry {
    dealii::NonMatching::ImmersedSurfaceQuadrature<dim> rule;
    std::vector<dealii::types::global_dof_index> nodes;
  };

  const Entry &entry(const Cell &cell) const {
    const auto found = entries.find(cell);
    return found == entries.end() ? empty : found->second;
  }

  std::map<Cell, Entry> entries;
  Entry empty;
};

} // namespace ibim
