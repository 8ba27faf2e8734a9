#include "geometry/mesh/mesh_shape.h"
#include "geometry/unstructured/outer_faces.h"
#include "geometry/unstructured/unstructured_shape.h"

#include <map>

namespace ibim::internal {
namespace {

/// Over an edge's length, how far a hanging node may be from its middle, on a curved boundary.
constexpr double hanging_offset = 0.25;

/// Over its size, how far a face's corners may be off its plane for it to count as flat.
constexpr double flat_face = 1e-6;

/// The edges that only one face has. Beside a finer face these are a long one and its two halves.
class OpenEdges {
public:
  OpenEdges(const std::vector<CellFace> &faces, const std::vector<Vec3> &points) : points(points) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
    for (const CellFace &face : faces)
      for (std::size_t k = 0; k < face.corners.size(); ++k)
        edges.emplace_back(
            std::minmax(face.corners[k], face.corners[(k + 1) % face.corners.size()]));
    std::sort(edges.begin(), edges.end());
    for (std::size_t i = 0; i < edges.size(); ++i)
      if ((i == 0 || edges[i] != edges[i - 1]) &&
          (i + 1 == edges.size() || edges[i] != edges[i + 1])) {
        ends[edges[i].first].push_back(edges[i].second);
        ends[edges[i].second].push_back(edges[i].first);
      }
  }

  /// The node that hangs on an edge, if any does.
  std::optional<std::uint32_t> hanging_node(const std::uint32_t a, const std::uint32_t b) const {
    if (is_open(a, b))
      for (const std::uint32_t middle : ends.at(a))
        if (is_open(middle, b) && norm(points[middle] - 0.5 * (points[a] + points[b])) <
                                      hanging_offset * norm(points[a] - points[b]))
          return middle;
    return {};
  }

private:
  bool is_open(const std::uint32_t a, const std::uint32_t b) const {
    const auto found = ends.find(a);
    return found != ends.end() && std::count(found->second.begin(), found->second.end(), b) > 0;
  }

  const std::vector<Vec3> &points;
  std::map<std::uint32_t, std::vector<std::uint32_t>> ends;
};

} // namespace

std::shared_ptr<const Shape> outer_surface(CellMesh mesh, std::vector<std::string> &warnings) {
  mesh.join_points();
  const std::vector<CellFace> faces = outer_faces(mesh, warnings);
  const OpenEdges open_edges(faces, mesh.points);

  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  for (const CellFace &face : faces) {
    const auto first = static_cast<std::uint32_t>(vertices.size());
    for (std::size_t k = 0; k < face.corners.size(); ++k) {
      vertices.push_back(mesh.points[face.corners[k]]);
      if (const std::optional<std::uint32_t> node =
              open_edges.hanging_node(face.corners[k], face.corners[(k + 1) % face.corners.size()]))
        vertices.push_back(mesh.points[*node]);
    }
    const auto n = static_cast<std::uint32_t>(vertices.size() - first);
    if (n == face.corners.size() &&
        std::abs(face.height(vertices[first])) < flat_face * face.size()) {
      for (std::uint32_t k = 2; k < n; ++k)
        triangles.push_back({first, first + k - 1, first + k});
      continue;
    }
    // A fan about the centre has no flat triangle, and keeps the volume under a bent face.
    vertices.push_back(face.center);
    for (std::uint32_t k = 0; k < n; ++k)
      triangles.push_back({first + n, first + k, first + (k + 1) % n});
  }
  return mesh_shape(std::move(vertices), std::move(triangles));
}

} // namespace ibim::internal
