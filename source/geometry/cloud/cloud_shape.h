#pragma once

#include "geometry/shape.h"

namespace ibim::internal {

/// What stands behind a PointCloud.
std::shared_ptr<const Shape> cloud_shape(std::vector<Vec3> points, unsigned int dim);

} // namespace ibim::internal
