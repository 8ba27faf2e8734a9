#pragma once

// A data set of VTK's, as its legacy and its XML formats both hold it. Their readers fill this in,
// and what it means is decided in one place for both.

#include "base/vec3.h"
#include "io/number_array.h"
#include "io/reading.h"

#include <functional>

namespace ibim::internal {

/// The numbers that VTK's formats give to the cells that have a section of their own.
enum VtkCellType {
  vtk_mixed = 0,
  vtk_poly_vertex = 2,
  vtk_poly_line = 4,
  vtk_strip = 6,
  vtk_polygon = 7
};

/// An array of values on a piece's points or cells.
struct VtkArray {
  std::string name;
  bool is_on_cells = false;
  bool is_active = false;
  std::size_t n_components = 1;
  std::function<NumberArray()> read;
};

/// Cells by the numbers of their points.
struct VtkCells {
  std::size_t count = 0;
  NumberArray connectivity;
  /// Where each cell ends in that list. Without these each starts with its number of points.
  NumberArray ends;
  /// For each cell, unless all are of `type`.
  NumberArray types;
  int type = vtk_mixed;
};

/// A block of a structured grid, by the indices of its first and its last point.
struct VtkExtent {
  /// From the first and the last index along each axis in turn.
  static VtkExtent from_bounds(const std::vector<double> &bounds);

  std::size_t n_points(const unsigned int axis) const {
    return static_cast<std::size_t>(last[axis] - first[axis] + 1);
  }
  /// A grid that is flat has one layer of cells.
  std::size_t n_cells(const unsigned int axis) const {
    return n_points(axis) > 1 ? n_points(axis) - 1 : n_points(axis);
  }

  /// Calls `visit(point)` for each corner of a cell, with the first axis running fastest.
  void for_each_corner(std::size_t cell, const std::function<void(std::size_t)> &visit) const;

  Vec3 first{};
  Vec3 last{};
};

struct VtkPiece {
  /// Sets the counts too. @throws InvalidInput or ResourceLimit if they are too great.
  void set_extent(const VtkExtent &given);

  /// The values of an array with one component, if the piece has it.
  std::optional<NumberArray> values(const std::string &name, bool is_on_cells) const;

  /// For each point or cell, whether VTK flags it as invalid, as hidden, or with one of
  /// `more_ghost_flags`. Empty if the piece has no such flags.
  std::vector<bool> flagged(bool is_on_cells, unsigned int more_ghost_flags = 0) const;

  std::size_t n_points = 0;
  std::size_t n_cells = 0;
  std::optional<VtkExtent> extent;
  NumberArray points;                     ///< Three coordinates for each.
  std::array<NumberArray, 3> coordinates; ///< In their place, in a rectilinear grid.
  std::vector<VtkCells> cells;            ///< Unless there is an extent.
  std::vector<VtkArray> arrays;
};

struct VtkData {
  enum class Kind { image, rectilinear_grid, point_set };

  /// The names of the arrays with one component, in quotes and with commas between them.
  std::string scalar_names() const;

  /// The one that is named, or else the active one or the only one.
  VtkArray choose_array(const std::string &name) const;

  Kind kind = Kind::point_set;
  std::vector<VtkPiece> pieces;

  /// Of an image. Its point (i, j, k) is at `origin + i steps[0] + j steps[1] + k steps[2]`.
  VtkExtent extent;
  Vec3 origin{};
  std::array<Vec3, 3> steps{};
};

/// The steps of an image. @param direction A matrix whose columns are its axes, row by row.
std::array<Vec3, 3> vtk_steps(const std::vector<double> &spacing,
                              const std::vector<double> &direction);

VtkData parse_legacy_vtk(const std::shared_ptr<const std::string> &bytes);

/// Any of .vti, .vtr, .vts, .vtp and .vtu, or a .pvtu or a .pvtp with its pieces.
VtkData read_vtk_xml(const std::filesystem::path &file);

} // namespace ibim::internal
