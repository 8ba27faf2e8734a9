#include "geometry/mesh/edge_table.h"

#include "base/machine.h"

#include <numeric>

namespace ibim::internal {

EdgeTable::EdgeTable(const Mesh &mesh)
    : uses(large_vector<Use>(3 * mesh.size())), starts(mesh.vertices.size() + 1) {
  // A counting sort by the lower vertex, which leaves a few uses to sort for each.
  for (const Triangle &triangle : mesh.triangles)
    for (unsigned int k = 0; k < 3; ++k)
      ++starts[std::min(triangle[k], triangle[(k + 1) % 3])];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::uint32_t i = 0; i < mesh.size(); ++i)
    for (unsigned int k = 0; k < 3; ++k) {
      const auto [lower, upper] = std::minmax(mesh.triangles[i][k], mesh.triangles[i][(k + 1) % 3]);
      uses[--starts[lower]] = {upper, 3 * i + k};
    }
  parallel_each(mesh.vertices.size(), [&](const std::size_t vertex) {
    std::sort(uses.begin() + starts[vertex], uses.begin() + starts[vertex + 1],
              [](const Use &a, const Use &b) {
                return std::pair(a.upper_vertex, a.number) < std::pair(b.upper_vertex, b.number);
              });
  });
}

} // namespace ibim::internal
