#pragma once

// Between the geometry's own types and those of the interface.

#include <ibim/geometry/sampled_level_set.h>

#include "base/conversions.h"
#include "geometry/sample_grid.h"
#include "geometry/shape.h"

namespace ibim::internal {

/// For a foot that plain() has been applied to.
template <int spacedim>
SurfacePoint<spacedim> to_surface_point(const Foot &foot) {
  return {to_point<spacedim>(foot.point), to_point<spacedim>(foot.normal), foot.curvature,
          foot.gaussian_curvature};
}

template <int spacedim>
Domain to_domain(const dealii::BoundingBox<spacedim> &box) {
  return {spacedim,
          Box{to_vec3(box.get_boundary_points().first), to_vec3(box.get_boundary_points().second)}};
}

/// A copy. A table's last index runs fastest, so it becomes the grid's first.
template <int spacedim>
SampleGrid to_grid(const Samples<spacedim> &samples);

} // namespace ibim::internal
