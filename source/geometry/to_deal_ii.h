#pragma once

// Between the geometry's own types and those of the interface.

#include <ibim/base/exceptions.h>
#include <ibim/geometry/samples.h>
#include <ibim/geometry/surface_point.h>

#include "base/conversions.h"
#include "base/text.h"
#include "geometry/sample_grid.h"
#include "geometry/shape.h"

namespace ibim::internal {

/// For a closest point that plain() has been applied to.
template <int spacedim>
SurfacePoint<spacedim> to_surface_point(const ClosestPoint &projection) {
  return {to_point<spacedim>(projection.point), to_point<spacedim>(projection.normal),
          projection.curvature, projection.gaussian_curvature};
}

template <int spacedim>
Domain to_domain(const dealii::BoundingBox<spacedim> &box) {
  return {spacedim,
          Box{to_vec3(box.get_boundary_points().first), to_vec3(box.get_boundary_points().second)}};
}

/// With no copy. A table's last index runs fastest, so it becomes the grid's first.
template <int spacedim>
SampleView to_view(const Samples<spacedim> &samples) {
  SampleView view{{spacedim, {1, 1, 1}, to_vec3(samples.origin)}};
  for (unsigned int axis = 0; axis < spacedim; ++axis) {
    view.size[spacedim - 1 - axis] = samples.values.size(axis);
    view.steps[spacedim - 1 - axis] = to_vec3(samples.steps[axis]);
    if (samples.values.size(axis) < 2)
      throw InvalidInput(concat("The number of samples along axis ", axis, " is ",
                                samples.values.size(axis), ". Give at least two along each axis."));
  }
  view.read = [all = &samples.values(dealii::TableIndices<spacedim>())](
                  const std::size_t first, const std::size_t n, double *values) {
    std::copy_n(all + first, n, values);
  };
  return view;
}

template <int spacedim>
SampleGrid to_grid(const Samples<spacedim> &samples) {
  const SampleView view = to_view(samples);
  SampleGrid grid{view, std::vector<double>(view.count())};
  view.read(0, view.count(), grid.values.data());
  return grid;
}

template <int dim>
dealii::BoundingBox<dim> to_bounding_box(const Box &box) {
  return dealii::BoundingBox<dim>(std::pair(to_point<dim>(box.lower), to_point<dim>(box.upper)));
}

} // namespace ibim::internal
