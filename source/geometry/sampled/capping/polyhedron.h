#pragma once

#include "geometry/field.h"
#include "geometry/sample_grid.h"

#include <cstdint>

namespace ibim::internal {

/// The flat pieces around the part of a grid in which a function is negative, as marching
/// tetrahedra give them. Each point has a line along which it is lifted onto the function's level.
struct Polyhedron {
  struct Vertex {
    Vec3 point;
    Vec3 direction; ///< Of its line, outwards. At a cap that stays in the wall.
  };

  enum class Kind : std::uint8_t {
    level, ///< It is lifted onto the level.
    cap,   ///< It lies in a wall, and stays as it is.
    hem    ///< The strip of a wall that a cap's side sweeps, as that is lifted.
  };

  /// A bilinear patch. A triangle has its first corner twice, and a curve's segment all of them.
  struct Piece {
    std::array<std::uint32_t, 4> corners; ///< With t running faster than s.
    Kind kind;
    std::uint8_t wall = 0;    ///< As the grid's domain numbers them, unless it is on the level.
    bool is_reversed = false; ///< Whether the cross product of d/ds and d/dt points inwards.
  };

  std::vector<Vertex> vertices;
  std::vector<Piece> pieces;
};

/// @param samples Those of `field`. They decide which points of the grid are inside.
/// @throws ResourceLimit if the pieces would take too much memory.
Polyhedron capped_polyhedron(const Field &field, Grid<float> samples);

} // namespace ibim::internal
