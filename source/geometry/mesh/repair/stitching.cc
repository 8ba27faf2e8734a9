#include "geometry/mesh/repair/stitching.h"

#include "base/bounds_tree.h"
#include "base/machine.h"
#include "base/point_tree.h"
#include "geometry/mesh/edge_table.h"
#include "geometry/mesh/oriented_box.h"
#include "geometry/mesh/repair/duplicates.h"

#include <numeric>

namespace ibim::internal {
namespace {

using VertexPair = std::array<std::uint32_t, 2>;

bool is_collapsed(const Triangle &t) {
  return t[0] == t[1] || t[1] == t[2] || t[2] == t[0];
}

/// Puts `replacements[v]` for each vertex v, and drops the vertices that are then not used.
void replace_vertices(Mesh &mesh, const std::vector<std::uint32_t> &replacements) {
  constexpr std::uint32_t unused = -1;
  std::vector<std::uint32_t> numbers(mesh.vertices.size(), unused);
  std::uint32_t n_used = 0;
  for (Triangle &triangle : mesh.triangles)
    for (std::uint32_t &vertex : triangle) {
      std::uint32_t &number = numbers[replacements[vertex]];
      vertex = number = number == unused ? n_used++ : number;
    }
  std::vector<Vec3> used = large_vector<Vec3>(n_used);
  for (std::size_t vertex = 0; vertex < numbers.size(); ++vertex)
    if (numbers[vertex] != unused)
      used[numbers[vertex]] = mesh.vertices[vertex];
  mesh.vertices = std::move(used);
  mesh.triangles.erase(std::remove_if(mesh.triangles.begin(), mesh.triangles.end(), is_collapsed),
                       mesh.triangles.end());
}

/// The edges that an odd number of triangles have, and their vertices.
struct LooseEdges {
  explicit LooseEdges(const Mesh &mesh) : has_vertex(mesh.vertices.size()) {
    const std::vector<std::uint32_t> firsts = first_copies(mesh.triangles);
    EdgeTable(mesh).for_each_edge([&](const EdgeTable::Edge &edge) {
      // A copy of a triangle may be a mistake, or the face of another solid.
      const auto n_distinct = std::count_if(edge.uses.begin(), edge.uses.end(), [&](const auto &u) {
        return firsts[u.triangle()] == u.triangle();
      });
      if (edge.uses.size() % 2 == 1 || n_distinct % 2 == 1) {
        edges.push_back(edge.vertices);
        has_vertex[edge.vertices[0]] = has_vertex[edge.vertices[1]] = true;
      }
    });
    for (std::uint32_t vertex = 0; vertex < has_vertex.size(); ++vertex)
      if (has_vertex[vertex])
        vertices.push_back(vertex);
  }

  std::vector<VertexPair> edges; ///< In rising order.
  std::vector<std::uint32_t> vertices;
  std::vector<bool> has_vertex;
};

/// For each vertex the one that it is joined to. Only loose ones move, and by at most the
/// tolerance.
std::vector<std::uint32_t> welds(const Mesh &mesh, const LooseEdges &loose) {
  std::vector<Vec3> points(loose.vertices.size());
  for (std::size_t k = 0; k < points.size(); ++k)
    points[k] = mesh.vertices[loose.vertices[k]];
  const PointTree tree(points);
  std::vector<std::uint32_t> replacements(mesh.vertices.size());
  std::iota(replacements.begin(), replacements.end(), 0);
  std::vector<bool> is_placed(mesh.vertices.size());
  for (const bool from_loose : {false, true})
    for (std::uint32_t vertex = 0; vertex < mesh.vertices.size(); ++vertex)
      if (loose.has_vertex[vertex] == from_loose && !is_placed[vertex])
        for (const PointTree::Neighbor &near : tree.within(mesh.vertices[vertex], mesh.tolerance))
          if (const std::uint32_t other = loose.vertices[near.number]; !is_placed[other]) {
            is_placed[other] = true;
            replacements[other] = vertex;
          }
  return replacements;
}

/// Splits triangles at the loose vertices that are on their loose edges.
class JunctionSplitter {
public:
  JunctionSplitter(const Mesh &mesh, const LooseEdges &loose)
      : mesh(mesh), loose(loose), tree(loose.vertices.size(), [&](const std::size_t k) {
          const Vec3 &point = mesh.vertices[loose.vertices[k]];
          return Box{point, point}.widened(mesh.tolerance);
        }) {}

  /// Copies of a triangle are split alike, however they are wound.
  void add(const Triangle &triangle) {
    Triangle sorted = triangle;
    std::sort(sorted.begin(), sorted.end());
    const std::array<std::vector<std::uint32_t>, 3> on{vertices_on({sorted[0], sorted[1]}),
                                                       vertices_on({sorted[1], sorted[2]}),
                                                       vertices_on({sorted[0], sorted[2]})};
    // One with a corner on its own side has no area, and its sides are split alike without it.
    for (unsigned int k = 0; k < 3; ++k)
      if (std::count(on[k].begin(), on[k].end(), sorted[(k + 2) % 3]) > 0)
        return;
    const std::size_t first = triangles.size();
    const std::vector<std::uint32_t> last_side(on[2].rbegin(), on[2].rend());
    split(sorted, {on[0], on[1], last_side});
    const unsigned int least =
        std::min_element(triangle.begin(), triangle.end()) - triangle.begin();
    if (triangle[(least + 1) % 3] != sorted[1])
      std::transform(triangles.begin() + first, triangles.end(), triangles.begin() + first,
                     reversed);
  }

  std::vector<Triangle> triangles;

private:
  using Run = Span<std::uint32_t>;

  /// In their order along it.
  std::vector<std::uint32_t> vertices_on(const VertexPair &edge) const {
    if (!loose.has_vertex[edge[0]] ||
        !std::binary_search(loose.edges.begin(), loose.edges.end(), edge))
      return {};
    const Ray ray{mesh.vertices[edge[0]], mesh.vertices[edge[1]] - mesh.vertices[edge[0]], 1};
    const auto share_of = [&](const std::uint32_t vertex) {
      return dot(mesh.vertices[vertex] - ray.origin, ray.direction) / norm_square(ray.direction);
    };
    std::vector<std::uint32_t> found;
    tree.search([&](const std::size_t branch) { return ray.meets(tree.branches()[branch].bounds); },
                [&](const BoundsTree::Item &item) {
                  const std::uint32_t vertex = loose.vertices[item.number];
                  const double share = share_of(vertex);
                  if (vertex != edge[1] && share > 0 && share < 1 &&
                      norm(ray.origin + share * ray.direction - mesh.vertices[vertex]) <=
                          mesh.tolerance)
                    found.push_back(vertex);
                });
    std::sort(found.begin(), found.end(), [&](const std::uint32_t a, const std::uint32_t b) {
      return share_of(a) < share_of(b);
    });
    return found;
  }

  /// From the middle one of the vertices on a side to the opposite corner, and so on.
  void split(const Triangle &t, const std::array<Run, 3> &on_sides) {
    for (unsigned int k = 0; k < 3; ++k)
      if (const Run &run = on_sides[k]; run.size() > 0) {
        const std::size_t half = run.size() / 2;
        const Run nothing(run.begin(), 0);
        split({t[k], run[half], t[(k + 2) % 3]},
              {Run(run.begin(), half), nothing, on_sides[(k + 2) % 3]});
        split({run[half], t[(k + 1) % 3], t[(k + 2) % 3]},
              {Run(run.begin() + half + 1, run.size() - half - 1), on_sides[(k + 1) % 3], nothing});
        return;
      }
    if (is_collapsed(t))
      return;
    if (triangles.size() == triangles.capacity())
      require_memory_for_mesh(triangles.size());
    triangles.push_back(t);
  }

  const Mesh &mesh;
  const LooseEdges &loose;
  BoundsTree tree; ///< Of the loose vertices.
};

} // namespace

void stitch(Mesh &mesh) {
  replace_vertices(mesh, first_copies(mesh.vertices));
  if (const LooseEdges loose(mesh); !loose.edges.empty())
    replace_vertices(mesh, welds(mesh, loose));
  else
    return;

  if (const LooseEdges loose(mesh); !loose.edges.empty()) {
    JunctionSplitter splitter(mesh, loose);
    for (const Triangle &triangle : mesh.triangles)
      splitter.add(triangle);
    mesh.triangles = std::move(splitter.triangles);
  }
}

} // namespace ibim::internal
