#pragma once

#include "base/span.h"
#include "geometry/mesh/mesh.h"

namespace ibim::internal {

/// The sides of a mesh's triangles, grouped by the edge that they lie on.
class EdgeTable {
public:
  /// One triangle's side.
  struct Use {
    std::uint32_t triangle() const { return number / 3; }
    unsigned int side() const { return number % 3; }

    std::uint32_t upper_vertex;
    std::uint32_t number;
  };

  struct Edge {
    /// Whether a triangle runs along it from the first vertex to the second.
    bool is_along(const Mesh &mesh, const Use &use) const {
      return mesh.triangles[use.triangle()][use.side()] == vertices[0];
    }

    std::array<std::uint32_t, 2> vertices; ///< In rising order.
    Span<Use> uses;                        ///< In the order of their triangles.
  };

  explicit EdgeTable(const Mesh &mesh);

  /// Calls `visit(edge)`, in the order of the edges' vertices.
  template <typename Visitor>
  void for_each_edge(const Visitor &visit) const {
    for (std::uint32_t vertex = 0; vertex + 1 < starts.size(); ++vertex)
      for (std::uint32_t first = starts[vertex], last = first; first < starts[vertex + 1];
           first = last) {
        while (last < starts[vertex + 1] && uses[last].upper_vertex == uses[first].upper_vertex)
          ++last;
        visit(Edge{{vertex, uses[first].upper_vertex}, {&uses[first], last - first}});
      }
  }

private:
  std::vector<Use> uses;
  std::vector<std::uint32_t> starts; ///< Of the uses of each lower vertex.
};

} // namespace ibim::internal
