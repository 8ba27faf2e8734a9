#pragma once

#include <ibim/geometry/surface_point.h>

#include "base/conversions.h"
#include "geometry/shape.h"

namespace ibim::internal {

template <int spacedim>
SurfacePoint<spacedim> to_surface_point(const Foot &foot) {
  return {to_point<spacedim>(foot.point), to_point<spacedim>(foot.normal), foot.curvature,
          foot.gaussian_curvature};
}

} // namespace ibim::internal
