#pragma once

#include "geometry/unstructured/cell_mesh.h"

#include <string>

namespace ibim::internal {

/// A face of a cell, which in 2D is an edge. One that is bent stands for its mean plane.
struct CellFace {
  CellFace(const CellMesh &mesh, std::uint32_t cell, unsigned int number);

  /// The distance of a point from that plane, positive on the side away from the cell.
  double height(const Vec3 &point) const { return dot(point - center, normal); }

  /// How far along the plane a point is beyond the face's edges. Negative if it is over the face.
  double beyond_edges(const std::vector<Vec3> &points, const Vec3 &point) const;

  /// The length of an edge, or the side of a square of the same area.
  double size() const { return corners.size() == 2 ? measure : std::sqrt(measure); }

  std::uint32_t cell;
  std::vector<std::uint32_t> corners; ///< In order round it.
  Vec3 center{};
  Vec3 normal{};
  double measure = 0;
  double depth = 0; ///< The distance of the cell's centre from the plane.
  Box bounds;
};

/**
 * The faces on the boundary of a mesh whose points are joined. Those are the ones that no other
 * cell has, unless finer faces cover them or they cover a coarser one, as around a hanging node.
 */
std::vector<CellFace> outer_faces(const CellMesh &mesh, std::vector<std::string> &warnings);

} // namespace ibim::internal
