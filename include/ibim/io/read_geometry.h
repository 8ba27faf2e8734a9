#pragma once

#include <ibim/geometry/border.h>
#include <ibim/geometry/geometry.h>
#include <ibim/geometry/inside_values.h>

#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace ibim {

/// What to take from a file. Each is for some formats only, and is refused with the others.
struct FileOptions {
  /// As for a SampledLevelSet.
  std::optional<double> level;
  std::optional<InsideValues> inside;

  /// As for a Segmentation.
  std::optional<double> label;

  /// Of a VTK file with several.
  std::string array;

  /// For samples that have no coordinates of their own, those of the first and the last one:
  /// x0, x1, y0, y1, and in 3D z0, z1.
  std::vector<double> box;

  /// Of a table, as for read_points().
  std::vector<std::string> columns;

  /// The samples above this value are taken as a mask.
  std::optional<double> mask_above = {};

  /// Of samples. By default a mask is closed at their border, and a function's level is not.
  std::optional<Border> border = {};

  /// Of a segmentation with several, counted from zero.
  std::optional<unsigned int> layer = {};
};

/**
 * The shape in a file: a SampledLevelSet, a Segmentation, a PointCloud or a TriangleMesh, by the
 * name's ending and the content. doc/files.md has the formats and their limits.
 *
 *     const auto lesion = ibim::read_geometry<3>("lesion.nii.gz");
 *
 * @throws InvalidInput, with the file's name, if it is damaged, holds no shape, or one in another
 * number of dimensions.
 */
template <int spacedim>
Geometry<spacedim - 1, spacedim> read_geometry(const std::filesystem::path &file,
                                               const FileOptions &options = {});

/// The same in the number of dimensions that the file has.
std::variant<Geometry<1, 2>, Geometry<2, 3>> read_any_geometry(const std::filesystem::path &file,
                                                               const FileOptions &options = {});

} // namespace ibim
