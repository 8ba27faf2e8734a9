#pragma once

#include <ibim/geometry/geometry.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping_q1.h>

#include <functional>

namespace ibim {

/**
 * The zero set of a finite element function, which is negative inside. The element is scalar, such
 * as an `FE_Q` of any degree p, on quadrilaterals or hexahedra that may be refined adaptively.
 *
 * The function's gradient jumps between cells, and closest points need one that does not. So each
 * cell's polynomial is blended with its neighbours' over 1 / (2p) of its width. That moves the zero
 * set by O(h^(p+1)), the order to which the function is known. Error estimates are for this shape.
 *
 * What is needed is copied, so the mesh and the vector may change afterwards. On a distributed mesh
 * the constructor is collective, and each rank gets the cells of all that are next to the zero set.
 */
template <int dim>
class FiniteElementLevelSet : public Geometry<dim - 1, dim> {
public:
  /**
   * @param values With its constraints distributed, and on a distributed mesh with ghost entries.
   * @param mapping It may move the cells, as a `MappingQEulerian` does.
   * @throws InvalidInput if the element does not suit, or the values are not finite, not one for
   * each degree of freedom, or all of one sign.
   */
  template <typename VectorType>
  FiniteElementLevelSet(const dealii::DoFHandler<dim> &dof_handler, const VectorType &values,
                        const dealii::Mapping<dim> &mapping = dealii::StaticMappingQ1<dim>::mapping)
      : Geometry<dim - 1, dim>(
            make(dof_handler,
                 {values.size(),
                  values.locally_owned_elements().n_elements() == values.size() ||
                      values.has_ghost_elements(),
                  [&](const dealii::types::global_dof_index i) -> double { return values(i); }},
                 mapping)) {}

private:
  struct Values {
    std::size_t size;
    bool has_ghosts_if_needed;
    std::function<double(dealii::types::global_dof_index)> at;
  };

  static std::shared_ptr<const internal::Shape> make(const dealii::DoFHandler<dim> &dof_handler,
                                                     const Values &values,
                                                     const dealii::Mapping<dim> &mapping);
};

} // namespace ibim
