#pragma once

#include "geometry/mesh/triangle.h"
#include "quadrature/rule.h"

namespace ibim::internal {

/// Triangles or segments on a rule's panels. Cells share a vertex only if the shape is smooth
/// there, so each face has its own at an edge.
struct Tessellation {
  std::vector<Triangle>
      cells; ///< Wound as the normals are. A segment's third vertex is its second.
  std::vector<ClosestPoint> points;
  std::vector<unsigned int> components;

  /// For each point, about how far apart the rule's nodes may be along its panel.
  std::vector<double> node_distances;
};

/// The cells whose centres are in this rank's box. They are fine enough for the values at the
/// nodes, and look smooth where the panels bend.
Tessellation tessellate(const Rule &rule);

} // namespace ibim::internal
