#include "geometry/mesh/repair/enclosures.h"

namespace ibim::internal {
namespace {

/// Takes out of a junction's patches, which are in the order of their angles, each two that lie on
/// each other, and glues them. They are the faces of two solids that abut, and rounding decides
/// their order.
void glue_coincident(std::vector<BorderEdge> &around, FacingSides &sides) {
  for (std::size_t k = 0; k < around.size() && around.size() > 2;) {
    const std::size_t next = (k + 1) % around.size();
    const BorderEdge &a = around[k];
    const BorderEdge &b = around[next];
    if (std::abs(std::remainder(b.angle - a.angle, 2 * M_PI)) > a.angle_error + b.angle_error) {
      ++k;
      continue;
    }
    sides.glue(a.patch, b.patch, a.is_along == b.is_along);
    around.erase(around.begin() + std::max(k, next));
    around.erase(around.begin() + std::min(k, next));
  }
}

/// Unites the sides that face each other around a junction. Each set then bounds one cell.
FacingSides cells_between(const std::vector<Patch> &patches,
                          const std::vector<std::uint32_t> &chosen) {
  std::vector<BorderEdge> border;
  for (const std::uint32_t number : chosen)
    border.insert(border.end(), patches[number].border.begin(), patches[number].border.end());
  std::sort(border.begin(), border.end(), [](const BorderEdge &a, const BorderEdge &b) {
    return std::pair(a.junction, a.angle) < std::pair(b.junction, b.angle);
  });

  FacingSides sides(patches.size());
  for (auto first = border.begin(), last = first; first != border.end(); first = last) {
    last = std::find_if(first, border.end(),
                        [&](const BorderEdge &edge) { return edge.junction != first->junction; });
    std::vector<BorderEdge> around(first, last);
    glue_coincident(around, sides);
    for (std::size_t k = 0; k < around.size(); ++k) {
      const BorderEdge &a = around[k];
      const BorderEdge &b = around[(k + 1) % around.size()];
      sides.unite(2 * a.patch + (a.is_along ? 0 : 1), 2 * b.patch + (b.is_along ? 1 : 0));
    }
  }
  return sides;
}

struct SpaceCell {
  Enclosure walls; ///< With their normals out of it.
  std::vector<std::uint32_t> neighbors;
  double volume = 0; ///< Negative for the outside.
  int depth = -1;    ///< The least number of walls between it and the outside.
};

/// By the first of their sides.
std::vector<SpaceCell> cells_of(const Mesh &mesh, const std::vector<Patch> &patches,
                                const std::vector<std::uint32_t> &chosen) {
  FacingSides sides = cells_between(patches, chosen);
  std::vector<SpaceCell> cells(sides.size());
  const Vec3 &origin = mesh.vertices[0];
  for (const std::uint32_t number : chosen) {
    if (sides.is_one_sided(number))
      continue;
    double volume = 0;
    for (const auto &[a, b, c] : patches[number].triangles) {
      const Facet facet{{{mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]}}};
      volume += dot(facet[0] - origin, facet.area()) / 3;
    }
    for (const bool is_in_front : {true, false}) {
      SpaceCell &cell = cells[sides.root(2 * number + (is_in_front ? 0 : 1))];
      cell.walls.push_back({number, is_in_front});
      cell.neighbors.push_back(sides.root(2 * number + (is_in_front ? 1 : 0)));
      cell.volume += is_in_front ? -volume : volume;
    }
  }
  return cells;
}

} // namespace

std::vector<Enclosure> solid_cells(const Mesh &mesh, const std::vector<Patch> &patches,
                                   const std::vector<std::uint32_t> &chosen) {
  std::vector<SpaceCell> cells = cells_of(mesh, patches, chosen);
  std::vector<std::uint32_t> by_volume(cells.size());
  std::iota(by_volume.begin(), by_volume.end(), 0);
  std::stable_sort(by_volume.begin(), by_volume.end(),
                   [&](const auto a, const auto b) { return cells[a].volume < cells[b].volume; });

  std::vector<Enclosure> solids;
  for (const std::uint32_t outside : by_volume) {
    if (cells[outside].depth >= 0)
      continue;
    cells[outside].depth = 0;
    std::vector<std::uint32_t> reached{outside};
    bool alternates = true;
    for (std::size_t k = 0; k < reached.size(); ++k)
      for (const std::uint32_t neighbor : cells[reached[k]].neighbors) {
        alternates = alternates && cells[neighbor].depth != cells[reached[k]].depth;
        if (cells[neighbor].depth < 0) {
          cells[neighbor].depth = cells[reached[k]].depth + 1;
          reached.push_back(neighbor);
        }
      }
    for (const std::uint32_t cell : reached)
      if (alternates ? cells[cell].depth % 2 == 1 : cell != outside)
        solids.push_back(std::move(cells[cell].walls));
  }
  return solids;
}

} // namespace ibim::internal
