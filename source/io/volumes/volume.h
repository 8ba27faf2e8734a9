#pragma once

// The readers of sampled volumes and images. They throw InvalidInput with a sentence or two, to
// which the caller adds the file's name.

#include "geometry/sample_grid.h"
#include "io/number_type.h"

#include <filesystem>
#include <memory>

namespace ibim::internal {

/// Samples as a file holds them. Some axes may have one sample.
struct Volume {
  Volume() { view.steps = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}}; }

  /// Sets the size, from the fastest axis on, and returns the number of samples.
  /// @throws InvalidInput unless two or three axes have several, and all are within the limit.
  std::size_t set_size(const std::vector<double> &lengths);

  /// @param bytes As many numbers as set_size() has said.
  void set_values(const NumberType &type, std::shared_ptr<const char> bytes);

  SampleView view;
  bool has_coordinates = true;
  bool is_reversed = false; ///< Whether the format calls the slowest axis the first.
};

/// @throws InvalidInput or ResourceLimit if a file may not have this many values.
void require_sample_count(double count, std::size_t width);

Volume parse_npy(const std::shared_ptr<const std::string> &bytes);
Volume read_vti(const std::filesystem::path &file, const std::string &array);
Volume read_legacy_vtk(const std::filesystem::path &file, const std::string &array);
Volume read_meta_image(const std::filesystem::path &file);
Volume read_nrrd(const std::filesystem::path &file);
Volume read_nifti(const std::filesystem::path &file);

} // namespace ibim::internal
