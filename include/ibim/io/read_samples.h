#pragma once

#include <ibim/geometry/samples.h>
#include <ibim/io/file_options.h>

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
 * Reads a volume or an image, for a caller that wants its values: read_geometry() takes less
 * memory. doc/files.md has the formats and their limits.
 *
 * @param array The array to take from a file that has several.
 * @throws InvalidInput if the file is missing, damaged or does not hold a 2D or 3D scalar field.
 */
SampleFile read_samples(const std::filesystem::path &file, const std::string &array = {});

/// The same with the `array`, `layer`, `box` and `max_memory` of some options. Sentences are added
/// to `warnings` on what the file leaves open, such as the coordinates of a tilted slice.
SampleFile read_samples(const std::filesystem::path &file, const FileOptions &options,
                        std::vector<std::string> &warnings);

} // namespace ibim
