#include "geometry/unstructured/cell_mesh.h"

#include "base/machine.h"
#include "base/text.h"
#include "geometry/domain.h"

namespace ibim::internal {
namespace {

/// Points are joined within this share of the shortest edge. That is far above the rounding of a
/// point that each cell has written for itself, and far below the distance of two nodes.
constexpr double joining_share = 0.01;

/// Over the mesh's size, the rounding of coordinates that were computed as floats.
constexpr double flatness = 1e-6;

std::vector<Vec3> reference_corners(const std::initializer_list<std::array<double, 3>> corners) {
  std::vector<Vec3> points;
  for (const std::array<double, 3> &corner : corners)
    points.push_back({corner});
  return points;
}

double shortest_cell_edge(const CellMesh &mesh) {
  double least = infinity;
  for (std::size_t cell = 0; cell < mesh.size(); ++cell) {
    const Span<std::uint32_t> nodes = mesh.nodes_of(cell);
    for (const std::vector<unsigned int> &face : reference_cell(mesh.kinds[cell]).faces)
      for (std::size_t k = 0; k < face.size(); ++k) {
        const double square = norm_square(mesh.points[nodes[face[k]]] -
                                          mesh.points[nodes[face[(k + 1) % face.size()]]]);
        least = square > 0 ? std::min(least, square) : least;
      }
  }
  return std::sqrt(least);
}

} // namespace

const ReferenceCell &reference_cell(const CellKind kind) {
  constexpr double h = 0.5;
  constexpr double w = 0.4330127018922193; // Half the side of a triangle in the circle of radius h.
  static const std::array<ReferenceCell, 6> cells{
      {{2,
        reference_corners({{-w, -h / 2, 0}, {w, -h / 2, 0}, {0, h, 0}}),
        {{0, 1}, {1, 2}, {2, 0}}},
       {2,
        reference_corners({{-h, -h, 0}, {h, -h, 0}, {h, h, 0}, {-h, h, 0}}),
        {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
       {3,
        reference_corners({{-h, -h, -h}, {h, h, -h}, {-h, h, h}, {h, -h, h}}),
        {{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}},
       {3,
        reference_corners({{-h, -h, -h},
                           {h, -h, -h},
                           {h, h, -h},
                           {-h, h, -h},
                           {-h, -h, h},
                           {h, -h, h},
                           {h, h, h},
                           {-h, h, h}}),
        {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}},
       {3,
        reference_corners({{-w, -h / 2, -h},
                           {w, -h / 2, -h},
                           {0, h, -h},
                           {-w, -h / 2, h},
                           {w, -h / 2, h},
                           {0, h, h}}),
        {{0, 1, 2}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
       {3,
        reference_corners(
            {{-h, -h, -h / 4}, {h, -h, -h / 4}, {h, h, -h / 4}, {-h, h, -h / 4}, {0, 0, h}}),
        {{0, 1, 2, 3}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}}}};
  return cells[static_cast<std::size_t>(kind)];
}

Vec3 CellMesh::center(const std::size_t cell) const {
  const std::size_t n_corners = reference_cell(kinds[cell]).corners.size();
  Vec3 sum{};
  for (std::size_t k = 0; k < n_corners; ++k)
    sum = sum + points[nodes_of(cell)[k]];
  return (1 / static_cast<double>(n_corners)) * sum;
}

bool CellMesh::has_higher_order() const {
  for (std::size_t cell = 0; cell < size(); ++cell)
    if (nodes_of(cell).size() > reference_cell(kinds[cell]).corners.size())
      return true;
  return false;
}

std::optional<unsigned int> CellMesh::flat_axis() const {
  Box bounds;
  for (const std::uint32_t node : nodes)
    bounds.include(points[node]);
  for (const unsigned int axis : {2, 1, 0})
    if (bounds.extent()[axis] <= flatness * bounds.longest_side())
      return axis;
  return {};
}

void CellMesh::clear_cells() {
  kinds.clear();
  nodes.clear();
  ends.clear();
  values.clear();
}

void CellMesh::join_points() {
  // The points and their keys, and later a key for each face, of which a node has under one.
  constexpr double bytes_per_point = 64;
  constexpr double bytes_per_node = 40;
  require_memory_for_data(concat("A mesh of ", size(), " cells"),
                          bytes_per_point * static_cast<double>(points.size()) +
                              bytes_per_node * static_cast<double>(nodes.size()));
  const Box bounds = checked_bounds(points, 3);
  const double step =
      std::max(joining_share * shortest_cell_edge(*this), epsilon * bounds.longest_side());

  // Points are joined if they fall in one box of a grid. Its offset keeps round coordinates off the
  // walls. A pair that is missed leaves two faces that lie on each other, which is harmless.
  constexpr double offset = 0.381966;
  std::vector<std::pair<Vec3, std::uint32_t>> boxes(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    for (unsigned int axis = 0; axis < 3; ++axis)
      boxes[i].first[axis] = std::floor((points[i][axis] - bounds.lower[axis]) / step + offset);
    boxes[i].second = i;
  }
  std::sort(boxes.begin(), boxes.end());
  std::vector<std::uint32_t> joined(points.size());
  std::vector<Vec3> distinct;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (i == 0 || boxes[i].first != boxes[i - 1].first)
      distinct.push_back(points[boxes[i].second]);
    joined[boxes[i].second] = distinct.size() - 1;
  }
  points = std::move(distinct);
  for (std::uint32_t &node : nodes)
    node = joined[node];
}

} // namespace ibim::internal
