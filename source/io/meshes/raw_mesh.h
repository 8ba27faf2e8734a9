#pragma once

#include "geometry/mesh/triangle.h"

#include <vector>

namespace ibim::internal {

/// A mesh as a file lists it. With no faces it is a point cloud.
class RawMesh {
public:
  /// By the numbers of its vertices, from zero. These may be added later.
  void add_polygon(const std::vector<double> &numbers);

  bool has_faces() const { return !triangles.empty() || !ends.empty(); }

  /// Adds the polygons to the triangles. @throws InvalidInput if a face has a missing vertex.
  void triangulate();

  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;

private:
  /// The vertices of the other polygons, one after the other, and where each polygon ends.
  std::vector<std::uint32_t> corners;
  std::vector<std::size_t> ends;
};

/// A number from a file as that of a vertex. @throws InvalidInput unless it is below `n_vertices`.
std::uint32_t vertex_number(double number, double n_vertices = 0x1p31);

/// The triangles of a polygon, by cutting off ears, so it need not be convex.
std::vector<Triangle> cut_into_triangles(std::vector<std::uint32_t> polygon,
                                         const std::vector<Vec3> &vertices);

} // namespace ibim::internal
