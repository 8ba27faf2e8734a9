#pragma once

#include <ibim/geometry/sampled_level_set.h>

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

namespace ibim {

/// The samples in a file. Axes with a single sample are dropped, so a slice of a volume is 2D.
struct SampleFile {
  std::variant<Samples<2>, Samples<3>> samples;
  /// Whether the format says where the samples are. If not, they are a unit apart from the origin
  /// on.
  bool has_coordinates;
};

/**
 * Reads VTK image data (`.vti`) or a NumPy array (`.npy`), chosen by the name's ending in either
 * case. A file may have at most 2^31 samples, and they must fit in half of the machine's memory.
 *
 * @param array The array to take from a file that has several.
 * @throws InvalidInput if the file is missing, damaged or does not hold a 2D or 3D scalar field.
 */
SampleFile read_samples(const std::filesystem::path &file, const std::string &array = {});

} // namespace ibim
