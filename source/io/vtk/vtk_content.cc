#include "io/vtk/vtk_content.h"

#include "base/text.h"

namespace ibim::internal {
namespace {

/// The share of a step by which a coordinate may be off an even grid. It is that of six digits on a
/// thousand steps.
constexpr double uneven_share = 1e-3;

/// Makes an image of a rectilinear grid that is evenly spaced, for the spline's higher order.
void make_image_if_even(VtkData &data) {
  const VtkPiece &piece = data.pieces[0];
  if (data.pieces.size() > 1 || !piece.extent)
    return;
  data.extent = *piece.extent;
  data.steps = {};
  for (unsigned int axis = 0; axis < 3; ++axis) {
    const NumberArray &places = piece.coordinates[axis];
    if (places.size != data.extent.n_points(axis) || places.size == 0)
      return;
    const double step =
        places.size > 1 ? (places[places.size - 1] - places[0]) / (places.size - 1.) : 1;
    for (std::size_t i = 0; i < places.size; ++i)
      if (!(std::abs((places[i] - places[0]) / step - static_cast<double>(i)) < uneven_share))
        return;
    data.steps[axis][axis] = step;
    data.origin[axis] = places[0] - data.extent.first[axis] * step;
  }
  data.kind = VtkData::Kind::image;
}

RawMesh flat_cells_as_mesh(CellMesh cells) {
  RawMesh mesh;
  std::vector<double> polygon;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    polygon.assign(cells.nodes_of(cell).begin(), cells.nodes_of(cell).end());
    mesh.add_polygon(polygon);
  }
  mesh.vertices = std::move(cells.points);
  return mesh;
}

} // namespace

Content vtk_content(VtkData data, const FileOptions &options, Warnings &warnings) {
  if (data.kind == VtkData::Kind::rectilinear_grid)
    make_image_if_even(data);
  if (data.kind == VtkData::Kind::image)
    return vtk_image(data, options.array, warnings);

  // The surface of a rectilinear grid is a mere box.
  const bool wants_field = !options.array.empty() || options.level || options.inside ||
                           data.kind == VtkData::Kind::rectilinear_grid;
  CellMesh cells = vtk_cells(
      data, wants_field ? std::optional(data.choose_array(options.array)) : std::nullopt, warnings);
  if (wants_field && cells.size() == 0)
    throw InvalidInput("It has points and no cells, so an array has no level. Give neither an "
                       "array nor a level, or save the cells too.");
  if (wants_field)
    return cells;
  if (cells.has_higher_order())
    throw InvalidInput(
        "Its cells are of higher order, and their surface may be curved. Save linear "
        "ones (in ParaView, with the filter Tessellate), or choose the level of an "
        "array (on the command line, with --array).");
  if (const std::string names = data.scalar_names();
      !names.empty() && (cells.dim() == 3 || (cells.dim() == 2 && cells.flat_axis())))
    warnings.push_back("The shape is the surface of the file's cells. For a level of " + names +
                       " give an array or a level (on the command line, --array or --iso).");
  if (cells.dim() == 3)
    return cells;
  return flat_cells_as_mesh(std::move(cells));
}

} // namespace ibim::internal
