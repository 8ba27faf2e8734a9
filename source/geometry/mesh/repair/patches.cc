#include "geometry/mesh/repair/patches.h"

#include "geometry/mesh/edge_table.h"
#include "geometry/mesh/repair/duplicates.h"

namespace ibim::internal {
namespace {

class PatchFinder {
public:
  explicit PatchFinder(const Mesh &mesh)
      : mesh(mesh), firsts(first_copies(mesh.triangles)), edges(mesh), sides(mesh.size()),
        numbers(mesh.size()) {
    for_each_edge([&](const EdgeTable::Edge &edge) {
      if (edge.uses.size() == 2)
        sides.glue(edge.uses[0].triangle(), edge.uses[1].triangle(),
                   edge.is_along(mesh, edge.uses[0]) == edge.is_along(mesh, edge.uses[1]));
    });
    collect_triangles();
    count_copies();
    std::uint32_t n_junctions = 0;
    for_each_edge([&](const EdgeTable::Edge &edge) {
      if (edge.uses.size() == 1)
        patches[numbers[edge.uses[0].triangle()]].is_sheet = true;
      else if (edge.uses.size() > 2)
        add_junction(edge, n_junctions++);
    });
  }

  std::vector<Patch> patches;

private:
  /// With the uses of the first copies only.
  template <typename Visitor>
  void for_each_edge(const Visitor &visit) const {
    std::vector<EdgeTable::Use> uses;
    edges.for_each_edge([&](const EdgeTable::Edge &edge) {
      uses.clear();
      for (const EdgeTable::Use &use : edge.uses)
        if (firsts[use.triangle()] == use.triangle())
          uses.push_back(use);
      visit(EdgeTable::Edge{edge.vertices, uses});
    });
  }

  void collect_triangles() {
    for (std::uint32_t i = 0; i < mesh.size(); ++i) {
      if (firsts[i] != i)
        continue;
      numbers[i] = sides.first_of(i) == i ? patches.size() : numbers[sides.first_of(i)];
      if (numbers[i] == patches.size())
        patches.emplace_back().is_sheet = sides.is_one_sided(i);
      Patch &patch = patches[numbers[i]];
      patch.triangles.push_back(sides.is_reversed(i) ? reversed(mesh.triangles[i])
                                                     : mesh.triangles[i]);
      patch.agreement += sides.is_reversed(i) ? -1 : 1;
    }
  }

  /// A patch has as many copies as its rarest triangle. Further copies of others are mistakes.
  void count_copies() {
    std::vector<std::uint32_t> counts(mesh.size());
    for (const std::uint32_t first : firsts)
      ++counts[first];
    constexpr std::uint32_t unknown = -1;
    std::vector<std::uint32_t> rarest(patches.size(), unknown);
    for (std::uint32_t i = 0; i < mesh.size(); ++i)
      if (std::uint32_t &best = rarest[numbers[i]];
          firsts[i] == i && (best == unknown || counts[i] < counts[best]))
        best = i;
    for (std::uint32_t i = 0; i < mesh.size(); ++i)
      if (const std::uint32_t number = numbers[firsts[i]]; rarest[number] == firsts[i])
        patches[number].copies.push_back(i);
  }

  void add_junction(const EdgeTable::Edge &edge, const std::uint32_t junction) {
    const Vec3 &start = mesh.vertices[edge.vertices[0]];
    const Vec3 way = mesh.vertices[edge.vertices[1]] - start;
    const auto [u, v] = tangents_of((1 / norm(way)) * way);
    for (const EdgeTable::Use &use : edge.uses) {
      const Vec3 across = mesh.facet(use.triangle())[(use.side() + 2) % 3] - start;
      BorderEdge own{};
      own.junction = junction;
      own.patch = numbers[use.triangle()];
      own.is_along = edge.is_along(mesh, use) != sides.is_reversed(use.triangle());
      own.angle = std::atan2(dot(across, v), dot(across, u));
      own.angle_error = mesh.tolerance / std::hypot(dot(across, v), dot(across, u));
      std::vector<BorderEdge> &border = patches[own.patch].border;
      if (!border.empty() && border.back().junction == junction &&
          border.back().is_along != own.is_along)
        border.pop_back();
      else
        border.push_back(own);
    }
  }

  const Mesh &mesh;
  std::vector<std::uint32_t> firsts;
  EdgeTable edges;
  FacingSides sides;
  std::vector<std::uint32_t> numbers; ///< Of the triangles' patches.
};

} // namespace

std::vector<Patch> find_patches(const Mesh &mesh) {
  return std::move(PatchFinder(mesh).patches);
}

} // namespace ibim::internal
