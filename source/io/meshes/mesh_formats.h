#pragma once

// The parsers of STL, PLY and OBJ. VTK's own keep only single precision, which is not enough for
// map coordinates. These throw InvalidInput with a sentence or two, to which the caller adds the
// name.

#include "geometry/mesh/facets.h"

#include <string_view>

namespace ibim::internal {

/// With no triangles it is a point cloud.
struct RawMesh {
  /// By the numbers of its vertices, from zero.
  void add_polygon(const std::vector<double> &numbers);

  /// Of the polygons, by cutting off ears, so these need not be convex.
  std::vector<Triangle> triangles() const;

  std::vector<Vec3> vertices;

  /// The vertices of the polygons, one after the other, and where each polygon ends.
  std::vector<std::uint32_t> corners;
  std::vector<std::size_t> ends;
};

/// Whether it is long enough for a binary STL file with as many triangles as it declares.
bool is_binary_stl(std::string_view bytes);

RawMesh parse_stl(std::string_view bytes);
RawMesh parse_ply(std::string_view bytes);
RawMesh parse_obj(std::string_view text);

} // namespace ibim::internal
