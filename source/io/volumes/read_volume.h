#pragma once

#include "io/volumes/volume.h"

#include <optional>

namespace ibim::internal {

/// The samples in a file, in as many dimensions as they have, or none if its ending is not that of
/// such a format.
std::optional<Volume> read_volume(const std::filesystem::path &file, const std::string &array);

constexpr const char *volume_endings =
    ".vti, .vtk, .mha, .mhd, .nrrd, .nhdr, .nii, .nii.gz or .npy";

} // namespace ibim::internal
