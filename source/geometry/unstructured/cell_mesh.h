#pragma once

#include "base/span.h"
#include "base/vec3.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ibim::internal {

enum class CellKind : std::uint8_t {
  triangle,
  quadrilateral,
  tetrahedron,
  hexahedron,
  wedge,
  pyramid
};

/// A kind of cell at its most regular, within the cube from -1/2 to 1/2.
struct ReferenceCell {
  unsigned int dim;
  /// In VTK's order. Each coordinate has a mean of zero over them, as has the product of any two.
  std::vector<Vec3> corners;
  /// By their corners, in order round them.
  std::vector<std::vector<unsigned int>> faces;
};

const ReferenceCell &reference_cell(CellKind kind);

/// Cells of one dimension, as a file of a simulation lists them. They need not share their points.
struct CellMesh {
  std::size_t size() const { return kinds.size(); }

  /// Zero if there are no cells.
  unsigned int dim() const { return kinds.empty() ? 0 : reference_cell(kinds[0]).dim; }

  std::size_t first_node(const std::size_t cell) const { return cell > 0 ? ends[cell - 1] : 0; }

  /// The corners come first. Cells of higher order have more, whose order does not matter.
  Span<std::uint32_t> nodes_of(const std::size_t cell) const {
    return {nodes.data() + first_node(cell), ends[cell] - first_node(cell)};
  }

  /// The mean of a cell's corners.
  Vec3 center(std::size_t cell) const;

  bool has_higher_order() const;

  /// An axis along which all cells are at one coordinate, if there is any.
  std::optional<unsigned int> flat_axis() const;

  void clear_cells();

  /// Lets the cells share the points that coincide. @throws InvalidInput if one is not finite.
  void join_points();

  std::vector<Vec3> points;
  std::vector<CellKind> kinds;
  /// The numbers of the cells' points, one cell after the other, and where each cell ends.
  std::vector<std::uint32_t> nodes;
  std::vector<std::size_t> ends;
  /// If there is a field, its value at each entry of `nodes`. It may jump between cells.
  std::vector<double> values;
};

} // namespace ibim::internal
