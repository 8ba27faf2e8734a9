#include <ibim/geometry/finite_element_level_set.h>

#include <ibim/base/exceptions.h>

#include "base/conversions.h"
#include "base/text.h"
#include "geometry/finite_element/cell_shape.h"
#include "geometry/jet.h"
#include "parallel/communicator.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>

namespace ibim {
namespace {
using namespace internal;

/// Points in a cell's own coordinates that are closer than this differ by rounding alone.
constexpr double same_point = 1e-12;

/// Collects a function's polynomials, from its values at each cell's Gauss-Lobatto points.
template <int dim>
class CellSampler {
public:
  CellSampler(const dealii::FiniteElement<dim> &element, const dealii::Mapping<dim> &mapping)
      : result{dim, std::max(element.degree, 1U), {}, {}, {}, {}}, n(result.degree + 1),
        fe_values(mapping, element, dealii::QGaussLobatto<dim>(n),
                  dealii::update_values | dealii::update_quadrature_points),
        values(fe_values.n_quadrature_points),
        shape_values(values.size(), element.n_dofs_per_cell()) {
    for (unsigned int q = 0; q < shape_values.m(); ++q)
      for (unsigned int i = 0; i < shape_values.n(); ++i)
        shape_values(q, i) = element.shape_value(i, fe_values.get_quadrature().point(q));
  }

  void add(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell,
           const dealii::Vector<double> &dofs) {
    const dealii::Mapping<dim> &mapping = fe_values.get_mapping();
    for (const dealii::Point<dim> &vertex : mapping.get_vertices(cell))
      result.mesh_bounds.include(to_vec3(vertex));
    if (!std::all_of(dofs.begin(), dofs.end(),
                     [](const double value) { return std::isfinite(value); }))
      throw InvalidInput(concat("The level set is not finite near ",
                                point_text(mapping.get_center(cell), dim),
                                ". Give finite values."));
    shape_values.vmult(values, dofs);
    const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
    // A cell is kept if zero is nearer to its values than their own spread. That takes in the
    // neighbours of those that the zero set passes, with which these are blended.
    if (std::max(*least, -*greatest) >= *greatest - *least)
      return;

    fe_values.reinit(cell);
    const std::vector<Vec3> points = to_vec3s(fe_values.get_quadrature_points());
    CellFrame &frame = result.cells.emplace_back(frame_of(points));
    result.mesh_bounds.include(frame.bounds); // A curved cell reaches beyond its vertices.
    for (unsigned int face = 0; face < 2 * dim; ++face)
      frame.boundary_faces |= cell->at_boundary(face) ? 1U << face : 0;
    add_crossings(points, frame);
    add_polynomial(points, frame);
  }

  CellPolynomials result;

private:
  std::size_t stride(const unsigned int axis) const {
    return axis == 0 ? 1 : axis == 1 ? n : n * n;
  }
  std::size_t index(const std::size_t q, const unsigned int axis) const {
    return q / stride(axis) % n;
  }

  CellFrame frame_of(const std::vector<Vec3> &points) const {
    CellFrame frame{};
    std::array<Vec3, 3> edges{};
    const double share = 1 / static_cast<double>(points.size());
    for (std::size_t q = 0; q < points.size(); ++q) {
      frame.bounds.include(points[q]);
      frame.center = frame.center + share * points[q];
      for (unsigned int axis = 0; axis < dim; ++axis)
        if (index(q, axis) == 0)
          edges[axis] =
              edges[axis] + (share * n) * (points[q + (n - 1) * stride(axis)] - points[q]);
    }
    frame.rows = inverse_rows(edges, dim);
    return frame;
  }

  void add_crossings(const std::vector<Vec3> &points, CellFrame &frame) {
    for (std::size_t q = 0; q < points.size(); ++q)
      for (unsigned int axis = 0; axis < dim; ++axis)
        if (const std::size_t next = q + stride(axis);
            index(q, axis) + 1 < n && (values[q] < 0) != (values[next] < 0)) {
          // A crossing on a face between two cells is added by the one whose lower face it is.
          bool is_shared = false;
          for (unsigned int face = 0; face < 2 * dim; ++face)
            if (face / 2 != axis && index(q, face / 2) == face % 2 * (n - 1)) {
              const bool is_boundary = (frame.boundary_faces >> face & 1) != 0;
              frame.is_cut_at_boundary = frame.is_cut_at_boundary || is_boundary;
              is_shared = is_shared || (face % 2 == 1 && !is_boundary);
            }
          if (!is_shared)
            result.crossings.push_back(points[q] + values[q] / (values[q] - values[next]) *
                                                       (points[next] - points[q]));
        }
  }

  void add_polynomial(const std::vector<Vec3> &points, const CellFrame &frame) {
    // All parallelepipeds have the same points in their own coordinates, and so share the inverse
    // of the Vandermonde matrix.
    std::vector<Vec3> local(points.size());
    std::transform(points.begin(), points.end(), local.begin(),
                   [&](const Vec3 &point) { return frame.local(point); });
    if (!std::equal(local.begin(), local.end(), last_local.begin(), last_local.end(),
                    [](const Vec3 &a, const Vec3 &b) { return max_norm(a - b) < same_point; })) {
      inverse.reinit(local.size(), local.size());
      for (unsigned int q = 0; q < local.size(); ++q)
        for (unsigned int k = 0; k < local.size(); ++k)
          inverse(q, k) = std::pow(local[q][0], index(k, 0)) * std::pow(local[q][1], index(k, 1)) *
                          std::pow(local[q][2], index(k, 2));
      inverse.gauss_jordan();
      last_local = local;
    }
    dealii::Vector<double> coefficients(values.size());
    inverse.vmult(coefficients, values);
    result.coefficients.insert(result.coefficients.end(), coefficients.begin(), coefficients.end());
  }

  std::size_t n; ///< The points along each axis.
  dealii::FEValues<dim> fe_values;
  dealii::Vector<double> values;
  dealii::FullMatrix<double> shape_values;
  dealii::FullMatrix<double> inverse;
  std::vector<Vec3> last_local;
};

template <int dim>
void require_suitable(const dealii::DoFHandler<dim> &dof_handler) {
  if (!dof_handler.has_active_dofs())
    throw InvalidInput("The DoFHandler has no degrees of freedom. Call distribute_dofs() first.");
  if (dof_handler.get_fe_collection().size() != 1 || dof_handler.get_fe().n_components() != 1 ||
      !dof_handler.get_fe().reference_cell().is_hyper_cube())
    throw InvalidInput(
        "The level set's element is " + dof_handler.get_fe().get_name() +
        ". Give one scalar element on quadrilaterals or hexahedra, such as an FE_Q.");
}

} // namespace

template <int dim>
std::shared_ptr<const Shape>
FiniteElementLevelSet<dim>::make(const dealii::DoFHandler<dim> &dof_handler, const Values &values,
                                 const dealii::Mapping<dim> &mapping) {
  require_suitable(dof_handler);
  const Communicator comm(dof_handler.get_communicator());
  return comm.together([&] {
    if (values.size != dof_handler.n_dofs() || !values.has_ghosts_if_needed)
      throw InvalidInput(concat(
          "The level set has ", values.size, " values for ", dof_handler.n_dofs(),
          " degrees of freedom. Give one for each, with ghost entries if it is distributed."));
    CellSampler<dim> sampler(dof_handler.get_fe(), mapping);
    std::vector<dealii::types::global_dof_index> indices(dof_handler.get_fe().n_dofs_per_cell());
    dealii::Vector<double> dofs(indices.size());
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned()) {
        cell->get_dof_indices(indices);
        std::transform(indices.begin(), indices.end(), dofs.begin(), values.at);
        sampler.add(cell, dofs);
      }
    const CellPolynomials &own = sampler.result;
    return cell_shape({dim, own.degree, comm.gather<CellFrame>(own.cells),
                       comm.gather<double>(own.coefficients), comm.gather<Vec3>(own.crossings),
                       comm.hull(own.mesh_bounds)});
  });
}

template class FiniteElementLevelSet<2>;
template class FiniteElementLevelSet<3>;

} // namespace ibim
