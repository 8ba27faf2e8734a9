#pragma once

#include "io/pictures/panels.h"

namespace ibim::internal {

/// Both are at a slant, with z upwards, and they are opposite each other.
enum class Viewpoint { above, below };

/// A surface or a curve in 3D, lit. Each side of a surface has the colours of its own values.
void draw_view(Canvas &canvas, int left, const std::vector<ShadedCell> &cells,
               const ColorScale &scale, Viewpoint viewpoint);

} // namespace ibim::internal
