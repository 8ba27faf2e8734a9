#pragma once

#include "geometry/mesh/triangle.h"
#include "quadrature/rule.h"

namespace ibim::internal {

/**
 * This rank's share of a shape as triangles, or on a curve as segments, for pictures only. A
 * segment's third vertex is its second.
 *
 * In a tube the vertices are nodes. Gauss points on panels stop short of the edges and may be few,
 * so there the vertices are further points, on the panels.
 */
struct Skin {
  /// The numbers of their vertices, which count the rule's nodes and then `added_points`.
  std::vector<Triangle> cells;

  std::vector<ClosestPoint> added_points;
  std::vector<unsigned int> added_components;

  /// For each field its values at the nodes and then at the added points.
  std::vector<std::vector<double>> fields;

  const ClosestPoint &vertex(const Rule &rule, const std::size_t i) const {
    return i < rule.size() ? rule.nodes[i] : added_points[i - rule.size()];
  }
};

/// All of the rule's ranks call this.
/// @param fields Values at this rank's nodes.
Skin skin_of(const Rule &rule, std::vector<std::vector<double>> fields = {});

} // namespace ibim::internal
