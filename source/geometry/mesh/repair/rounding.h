#pragma once

#include "geometry/mesh/mesh.h"

namespace ibim::internal {

/// The distance that rounding may have put between points which were meant to coincide. It is
/// judged from the digits of the coordinates, so it follows the file's precision and the mesh's
/// distance from the origin. Some triangle must have an area.
double rounding_tolerance(const Mesh &mesh);

} // namespace ibim::internal
