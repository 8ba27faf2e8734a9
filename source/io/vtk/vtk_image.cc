#include "base/text.h"
#include "io/vtk/vtk_content.h"

namespace ibim::internal {
namespace {

/// For each point or cell, whether it has no value. As VTK has it, a cell is hidden with any of its
/// points. A point is hidden with all of its cells. Empty if there are no flags.
std::vector<bool> missing_samples(const VtkPiece &piece, const VtkExtent &extent,
                                  const bool is_on_cells) {
  std::vector<bool> points = piece.flagged(false);
  std::vector<bool> cells = piece.flagged(true);
  if (is_on_cells ? points.empty() : cells.empty())
    return is_on_cells ? cells : points;
  points.resize(piece.n_points);
  cells.resize(piece.n_cells);
  std::vector<bool> missing = is_on_cells ? cells : std::vector(points.size(), true);
  for (std::size_t cell = 0; cell < cells.size(); ++cell)
    extent.for_each_corner(cell, [&](const std::size_t point) {
      if (is_on_cells && points[point])
        missing[cell] = true;
      else if (!is_on_cells && !cells[cell])
        missing[point] = points[point];
    });
  return missing;
}

std::vector<double> sample_counts(const VtkExtent &extent, const bool is_on_cells) {
  std::vector<double> lengths(3);
  for (unsigned int axis = 0; axis < 3; ++axis)
    lengths[axis] = static_cast<double>(is_on_cells ? extent.n_cells(axis) : extent.n_points(axis));
  return lengths;
}

/// Lets `volume` read a piece's values, with no copy. Returns the number that are missing.
std::size_t view_piece(const VtkPiece &piece, const VtkArray &array, Volume &volume) {
  const std::optional<NumberArray> values = piece.values(array.name, array.is_on_cells);
  if (!values)
    refuse_damaged("one of its pieces lacks the array '" + printable(array.name) + "'");
  volume.set_values(values->type, values->bytes);
  const auto missing = std::make_shared<const std::vector<bool>>(
      missing_samples(piece, piece.extent.value_or(VtkExtent()), array.is_on_cells));
  const std::size_t n_missing = std::count(missing->begin(), missing->end(), true);
  if (n_missing > 0)
    volume.view.read = [read = volume.view.read, missing](const std::size_t first,
                                                          const std::size_t n, double *to) {
      read(first, n, to);
      for (std::size_t i = 0; i < n; ++i)
        if ((*missing)[first + i])
          to[i] = not_a_number;
    };
  return n_missing;
}

/// Copies the pieces to their places in the whole. Returns the number of missing values.
std::size_t join_pieces(const VtkData &data, const VtkArray &array, Volume &volume) {
  const SampleView &whole = volume.view;
  require_sample_count(static_cast<double>(whole.count()), sizeof(double));
  const auto values = std::make_shared<std::vector<double>>(whole.count(), not_a_number);
  std::size_t n_missing = 0;
  for (const VtkPiece &piece : data.pieces) {
    const VtkExtent extent = piece.extent.value_or(VtkExtent());
    const std::vector<double> size = sample_counts(extent, array.is_on_cells);
    const Vec3 start = extent.first - data.extent.first;
    for (unsigned int axis = 0; axis < 3; ++axis)
      if (start[axis] < 0 || start[axis] + size[axis] > static_cast<double>(whole.size[axis]))
        refuse_damaged("one of its pieces is not within its whole extent");

    Volume part;
    std::copy(size.begin(), size.end(), part.view.size.begin());
    n_missing += view_piece(piece, array, part);
    std::vector<double> row(part.view.size[0]);
    for (std::size_t first = 0; first < part.view.count(); first += row.size()) {
      part.view.read(first, row.size(), row.data());
      std::size_t place = 0;
      for (unsigned int axis = 0; axis < 3; ++axis)
        place += (part.view.indices(first)[axis] + static_cast<std::size_t>(start[axis])) *
                 whole.strides()[axis];
      // Pieces overlap, and one may hide what another has.
      for (const double value : row)
        if (double &joined = (*values)[place++]; !std::isnan(value))
          joined = value;
    }
  }
  volume.set_values({'f', sizeof(double)},
                    {values, reinterpret_cast<const char *>(values->data())});
  return n_missing;
}

} // namespace

Volume vtk_image(const VtkData &data, const std::string &array, Warnings &warnings) {
  const VtkArray chosen = data.choose_array(array);
  Volume volume;
  const std::size_t count = volume.set_size(sample_counts(data.extent, chosen.is_on_cells));
  volume.view.steps = data.steps;
  volume.view.origin = data.origin;
  for (unsigned int axis = 0; axis < 3; ++axis) {
    const bool is_centered = chosen.is_on_cells && data.extent.n_points(axis) > 1;
    volume.view.origin =
        volume.view.origin + (data.extent.first[axis] + (is_centered ? 0.5 : 0)) * data.steps[axis];
  }

  std::size_t n_in_pieces = 0;
  for (const VtkPiece &piece : data.pieces)
    n_in_pieces += chosen.is_on_cells ? piece.n_cells : piece.n_points;
  if (n_in_pieces < count)
    refuse_damaged("its pieces do not fill its whole extent");
  const VtkExtent first = data.pieces[0].extent.value_or(VtkExtent());
  const bool is_whole = first.first == data.extent.first && first.last == data.extent.last;
  const std::size_t n_missing = data.pieces.size() == 1 && is_whole
                                    ? view_piece(data.pieces[0], chosen, volume)
                                    : join_pieces(data, chosen, volume);
  if (n_missing > 0)
    warnings.push_back(concat("Samples that the file flags as invalid or hidden were taken as "
                              "missing: ",
                              n_missing, "."));
  return volume;
}

} // namespace ibim::internal
