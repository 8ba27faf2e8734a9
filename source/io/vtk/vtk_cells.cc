#include "base/append.h"
#include "base/text.h"
#include "io/vtk/vtk_content.h"

namespace ibim::internal {
namespace {

/// The bits of vtkGhostType for a cell that another piece has too, or that finer ones replace.
constexpr unsigned int repeated_cell_flags = 1 | 8;

constexpr int vtk_pixel = 8;
constexpr int vtk_voxel = 11;

/// By the numbers in vtkCellType.h: the linear type, then the quadratic, Lagrange and other ones.
/// None for points and lines.
std::optional<CellKind> kind_of_vtk_cell(const int type) {
  const auto is_in = [&](const std::initializer_list<int> types) {
    return std::find(types.begin(), types.end(), type) != types.end();
  };
  if (is_in({0, 1, 2, 3, 4, 21, 35, 68, 75}))
    return {};
  if (is_in({5, vtk_strip, vtk_polygon, 22, 69}))
    return CellKind::triangle;
  if (is_in({9, vtk_pixel, 23, 28, 70}))
    return CellKind::quadrilateral;
  if (is_in({10, 24, 71}))
    return CellKind::tetrahedron;
  if (is_in({12, vtk_voxel, 25, 29, 72}))
    return CellKind::hexahedron;
  if (is_in({13, 26, 32, 73}))
    return CellKind::wedge;
  if (is_in({14, 27, 74}))
    return CellKind::pyramid;
  throw InvalidInput(concat("It has a cell of VTK's type ", type,
                            ", such as a polyhedron or a Bezier cell is. Save it as tetrahedra "
                            "(in ParaView, with the filter Tetrahedralize)."));
}

using VisitCell = std::function<void(int type, std::vector<std::uint32_t> &points)>;

void for_each_listed_cell(const VtkCells &cells, const std::size_t n_points,
                          const VisitCell &visit) {
  if (cells.type == vtk_mixed && cells.types.size != cells.count)
    refuse_damaged(concat("it has ", cells.types.size, " types for ", cells.count, " cells"));
  const NumberArray &list = cells.connectivity;
  std::vector<std::uint32_t> points;
  for (std::size_t cell = 0, at = 0; cell < cells.count; ++cell) {
    double end = not_a_number;
    if (cells.ends.size > 0)
      end = cells.ends[cell];
    else if (at < list.size) {
      end = static_cast<double>(at + 1) + list[at];
      ++at;
    }
    const double type = cells.type == vtk_mixed ? cells.types[cell] : cells.type;
    if (!(end >= static_cast<double>(at) && end <= static_cast<double>(list.size)) ||
        !(type >= 0 && type < 256))
      refuse_damaged("its cells do not fit the list of their points");
    for (points.clear(); at < static_cast<std::size_t>(end); ++at)
      points.push_back(vertex_number(list[at], static_cast<double>(n_points)));
    visit(static_cast<int>(type), points);
  }
}

void for_each_vtk_cell(const VtkPiece &piece, const VisitCell &visit) {
  for (const VtkCells &cells : piece.cells)
    for_each_listed_cell(cells, piece.n_points, visit);
  std::vector<std::uint32_t> points;
  for (std::size_t cell = 0; piece.extent && cell < piece.n_cells; ++cell) {
    points.clear();
    piece.extent->for_each_corner(cell, [&](const std::size_t point) { points.push_back(point); });
    visit(points.size() == 8 ? vtk_voxel : points.size() == 4 ? vtk_pixel : vtk_poly_line, points);
  }
}

Vec3 point_of_piece(const VtkPiece &piece, std::size_t number) {
  Vec3 point;
  for (std::size_t axis = 0; axis < 3; ++axis)
    if (piece.points.size > 0)
      point[axis] = piece.points[3 * number + axis];
    else {
      point[axis] = piece.coordinates[axis][number % piece.coordinates[axis].size];
      number /= piece.coordinates[axis].size;
    }
  return point;
}

/// Gathers the cells of some pieces in one mesh.
class CellGatherer {
public:
  explicit CellGatherer(const std::optional<VtkArray> &field) : field(field) {}

  void add(const VtkPiece &piece) {
    const std::size_t first = add_points(piece);
    const std::vector<bool> is_hidden = piece.flagged(true);
    const std::vector<bool> is_left_out = piece.flagged(true, repeated_cell_flags);
    const std::optional<NumberArray> values =
        field ? piece.values(field->name, field->is_on_cells) : std::nullopt;
    if (field && !values)
      refuse_damaged("one of its pieces lacks the array '" + printable(field->name) + "'");

    std::size_t next = 0;
    for_each_vtk_cell(piece, [&](const int type, std::vector<std::uint32_t> &points) {
      const std::size_t cell = next++;
      const std::optional<CellKind> kind = kind_of_vtk_cell(type);
      if (!kind && !is_hidden.empty() && is_hidden[cell])
        for (const std::uint32_t point : points)
          on_hidden_lines.push_back(first + point);
      if (!kind || (!is_left_out.empty() && is_left_out[cell] && !is_hidden[cell]))
        return;
      const auto value_at = [&](const std::uint32_t point) {
        return values ? (*values)[field && field->is_on_cells ? cell : point - first] : 0;
      };
      for (std::uint32_t &point : points)
        point += first;
      if ((!is_hidden.empty() && is_hidden[cell]) ||
          std::any_of(points.begin(), points.end(), [&](const std::uint32_t point) {
            return is_point_hidden[point] || !std::isfinite(value_at(point));
          }))
        ++n_missing;
      else
        add_cell(type, *kind, points, value_at);
    });
  }

  CellMesh finish(Warnings &warnings) {
    if (n_missing > 0 && mesh.size() == 0)
      throw InvalidInput("All its cells are hidden, invalid or NaN. Give a file with values.");
    if (n_missing > 0)
      warnings.push_back(concat("Cells that the file flags as invalid or hidden, or whose values "
                                "are not finite, were left out: ",
                                n_missing, "."));
    if (has_flat_cells && mesh.dim() == 3)
      warnings.emplace_back("The file has solid cells, so its flat ones were left out.");
    if (mesh.size() == 0)
      drop_hidden_points(warnings);
    return std::move(mesh);
  }

private:
  /// Returns the number of the first.
  std::size_t add_points(const VtkPiece &piece) {
    bool has_coordinates = piece.extent.has_value();
    for (unsigned int axis = 0; axis < 3 && piece.extent; ++axis)
      has_coordinates &= piece.coordinates[axis].size == piece.extent->n_points(axis);
    if (piece.points.size > 0 ? piece.points.size != 3 * piece.n_points : !has_coordinates)
      refuse_damaged("it lacks the coordinates of its points");
    const std::size_t first = mesh.points.size();
    vertex_number(static_cast<double>(first + piece.n_points));
    reserve_more(mesh.points, static_cast<double>(piece.n_points));
    for (std::size_t i = 0; i < piece.n_points; ++i)
      mesh.points.push_back(point_of_piece(piece, i));
    append(is_point_hidden, piece.flagged(false));
    is_point_hidden.resize(mesh.points.size());
    return first;
  }

  template <typename ValueAt>
  void add_cell(const int type, const CellKind kind, std::vector<std::uint32_t> &points,
                const ValueAt &value_at) {
    const unsigned int dim = reference_cell(kind).dim;
    has_flat_cells = has_flat_cells || dim == 2;
    if (dim < mesh.dim())
      return;
    if (dim > mesh.dim())
      mesh.clear_cells();
    const auto add_one = [&](const auto &nodes) {
      if (nodes.size() < reference_cell(kind).corners.size())
        refuse_damaged(concat("a cell of VTK's type ", type, " has ", nodes.size(), " points"));
      reserve_more(mesh.nodes, static_cast<double>(nodes.size()));
      reserve_more(mesh.values, field ? static_cast<double>(nodes.size()) : 0);
      for (const std::uint32_t node : nodes) {
        mesh.nodes.push_back(node);
        if (field)
          mesh.values.push_back(value_at(node));
      }
      mesh.kinds.push_back(kind);
      mesh.ends.push_back(mesh.nodes.size());
    };
    // The corners of a pixel or a voxel are in rows, and not round its faces.
    for (std::size_t i = 3; (type == vtk_pixel || type == vtk_voxel) && i < points.size(); i += 4)
      std::swap(points[i - 1], points[i]);
    if (type == vtk_strip)
      for (std::size_t i = 2; i < points.size(); ++i)
        add_one(Triangle{points[i - 2], points[i - 1], points[i]});
    else if (type == vtk_polygon && points.size() != 3)
      for (const Triangle &triangle : cut_into_triangles(points, mesh.points))
        add_one(triangle);
    else
      add_one(points);
  }

  void drop_hidden_points(Warnings &warnings) {
    for (const std::size_t point : on_hidden_lines)
      is_point_hidden[point] = true;
    std::size_t n_kept = 0;
    for (std::size_t i = 0; i < mesh.points.size(); ++i)
      if (!is_point_hidden[i])
        mesh.points[n_kept++] = mesh.points[i];
    if (n_kept < mesh.points.size())
      warnings.push_back(concat("Points that the file flags as invalid or hidden were left out: ",
                                mesh.points.size() - n_kept, "."));
    mesh.points.resize(n_kept);
  }

  const std::optional<VtkArray> &field;
  CellMesh mesh;
  std::vector<bool> is_point_hidden;
  /// The points of hidden vertex and line cells, which matter only to a cloud.
  std::vector<std::size_t> on_hidden_lines;
  std::size_t n_missing = 0;
  bool has_flat_cells = false;
};

} // namespace

CellMesh vtk_cells(const VtkData &data, const std::optional<VtkArray> &field, Warnings &warnings) {
  CellGatherer gatherer(field);
  for (const VtkPiece &piece : data.pieces)
    gatherer.add(piece);
  return gatherer.finish(warnings);
}

} // namespace ibim::internal
