#pragma once

#include "geometry/panels.h"

namespace ibim::internal {

/// What some points on a panel tell of its size and its sides.
struct PanelOutline {
  PanelOutline() = default;
  PanelOutline(const Panel &panel, bool is_curve);

  /// A side of a surface's panel, or an end of a curve's.
  struct Side {
    ClosestPoint middle;
    Vec3 inwards;  ///< Along the panel from there, and about as long as that is wide.
    double length; ///< Of a curve's end, that of the whole panel.
  };

  std::vector<Side> sides;
  std::vector<Vec3> vertices;
  ClosestPoint center{};
  Box bounds; ///< Of those points. The panel may bulge by a few per cent beyond.
  double least_radius = infinity;

  /// Across it, where it is narrowest.
  double width() const { return measure / (vertices.empty() ? 1 : bounds.longest_side()); }

  // By Gauss points, to about rounding.
  double measure = 0;
  Vec3 vector_area{}; ///< The integral of the normal.
};

} // namespace ibim::internal
