#pragma once

#include <ibim/geometry/molecule.h>
#include <ibim/quadrature/implicit_surface_quadrature.h>

#include "python/calls.h"

#include <variant>

// The library's templates, as the classes of `ibim._core`. Their dimensions are known at run time.

namespace ibim::python {

/// One of the three kinds of curve and surface.
template <template <int, int> class Kind>
struct AnyShape {
  template <typename Visitor>
  auto visit(const Visitor &visitor) const {
    return std::visit(visitor, held);
  }

  /// For what needs two sides. The visitor returns one type.
  template <typename Visitor>
  auto visit_boundary(const Visitor &visitor) const {
    if (const auto *curve = std::get_if<Kind<1, 2>>(&held))
      return visitor(*curve);
    if (const auto *surface = std::get_if<Kind<2, 3>>(&held))
      return visitor(*surface);
    throw InvalidInput("A curve in 3D encloses nothing. Give a closed surface.");
  }

  std::variant<Kind<1, 2>, Kind<1, 3>, Kind<2, 3>> held;
};

using AnyGeometry = AnyShape<Geometry>;
using AnyQuadrature = AnyShape<ImplicitSurfaceQuadrature>;

/// What a computation is made on: grids that are refined, or one that is given.
using Support = std::variant<const AnyGeometry *, const AnyQuadrature *>;

template <typename Shape>
struct ShapeTraits;

template <template <int, int> class Kind, int dim, int n_coordinates>
struct ShapeTraits<Kind<dim, n_coordinates>> {
  static constexpr int spacedim = n_coordinates;
  static constexpr bool is_quadrature =
      std::is_same_v<Kind<dim, spacedim>, ImplicitSurfaceQuadrature<dim, spacedim>>;
};

template <typename Shape>
constexpr int spacedim_of = ShapeTraits<std::decay_t<Shape>>::spacedim;

template <typename Shape>
constexpr bool is_quadrature = ShapeTraits<std::decay_t<Shape>>::is_quadrature;

/// The lower and the upper bound of each axis in turn.
using Bounds = std::vector<double>;

template <int dim>
dealii::BoundingBox<dim> to_box(const Bounds &bounds) {
  if (bounds.size() != std::size_t{2} * dim)
    throw InvalidInput(internal::concat("The shape is ", dim, "D, and the box is not. Give ", dim,
                                        " pairs of bounds."));
  // Set in place, since the constructor of a debug build would abort on a box that is inside out.
  dealii::BoundingBox<dim> box;
  for (std::size_t axis = 0; axis < dim; ++axis) {
    box.get_boundary_points().first[axis] = bounds[2 * axis];
    box.get_boundary_points().second[axis] = bounds[2 * axis + 1];
  }
  return box;
}

void bind_geometry(py::module_ &module);
void bind_quadrature(py::module_ &module);
void bind_laplace(py::module_ &module);

} // namespace ibim::python
