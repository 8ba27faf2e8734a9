#pragma once

#include <ibim/geometry/border.h>
#include <ibim/geometry/inside_values.h>
#include <ibim/geometry/molecular_surface.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace ibim {

/// What to take from a file. Each is for some formats only, and is refused with the others.
struct FileOptions {
  /// As for a SampledLevelSet.
  std::optional<double> level;
  std::optional<InsideValues> inside;

  /// As for a Segmentation.
  std::optional<double> label;

  /// Of a VTK file with several. With this, `level` or `inside`, a file of cells gives a level of a
  /// field, and not their surface.
  std::string array;

  /// For pictures, and for samples that have no coordinates of their own, those of the first and
  /// the last one: x0, x1, y0, y1, and in 3D z0, z1.
  std::vector<double> box;

  /// Of a table, as for read_points().
  std::vector<std::string> columns;

  /// The samples above this value are taken as a mask.
  std::optional<double> mask_above = {};

  /// Of samples. By default a mask is closed at their border, and a function's level is not.
  std::optional<Border> border = {};

  /// Of a segmentation with several, counted from zero. Channels and times are layers too.
  std::optional<unsigned int> layer = {};

  /// The bytes that reading the file and building its shape may take, for any format. Default: half
  /// of the machine's.
  std::optional<std::size_t> max_memory = {};

  /// As for a Molecule.
  std::optional<MolecularSurface> surface = {};
  std::optional<double> probe = {};
};

} // namespace ibim
