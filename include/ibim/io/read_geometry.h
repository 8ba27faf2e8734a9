#pragma once

#include <ibim/geometry/geometry.h>
#include <ibim/io/file_options.h>

#include <filesystem>
#include <variant>

namespace ibim {

/**
 * The shape in a file: a SampledLevelSet, a Segmentation, a PointCloud, a TriangleMesh or the level
 * of a field on cells, by the name's ending and the content. doc/files.md has the formats and their
 * limits. What was doubtful in the file is among the warnings of each result.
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
