#include <ibim/geometry/point_cloud.h>

#include "base/conversions.h"
#include "geometry/cloud/cloud_shape.h"

namespace ibim {

template <int spacedim>
PointCloud<spacedim>::PointCloud(const std::vector<dealii::Point<spacedim>> &points)
    : Geometry<spacedim - 1, spacedim>(
          internal::cloud_shape(internal::to_vec3s(points), spacedim)) {}

template class PointCloud<2>;
template class PointCloud<3>;

} // namespace ibim
