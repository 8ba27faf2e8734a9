#pragma once

#include <ibim/geometry/geometry.h>

#include <array>
#include <vector>

namespace ibim {

/**
 * A surface of flat triangles, wound either way. Vertices that coincide but for rounding are
 * joined, and T-junctions are closed. Closed bodies get outward normals, and one inside another is
 * a cavity. Open parts are screens of no thickness. Bodies may touch or overlap: integrals take
 * every triangle, and solves take united().
 *
 * The grid follows the tolerance and not the triangles, of which each has at least one node. Area
 * and volume are exact; all else converges at a low order, because of the edges. Curvature is zero.
 */
class TriangleMesh : public Geometry<2, 3> {
public:
  /// @param triangles The numbers of their vertices, from zero.
  /// @throws InvalidInput if a vertex is not finite or not there, or no triangle has an area.
  TriangleMesh(const std::vector<dealii::Point<3>> &vertices,
               const std::vector<std::array<unsigned int, 3>> &triangles);
};

} // namespace ibim
