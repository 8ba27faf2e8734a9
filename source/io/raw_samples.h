#pragma once

#include <ibim/io/read_samples.h>

#include "base/vec3.h"

#include <functional>

namespace ibim::internal {

/// A grid as a file describes it. Some axes may have one sample.
struct RawGrid {
  std::array<std::size_t, 3> size{1, 1, 1};
  std::array<std::size_t, 3> strides{}; ///< Of the file's values.
  Vec3 origin{};
  std::array<Vec3, 3> steps{{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
  bool has_coordinates = false;
};

/// @throws InvalidInput or ResourceLimit if a file may not have this many values.
void require_sample_count(const std::filesystem::path &file, double count);

/// The samples on `grid`, from the file's values by their index.
SampleFile to_samples(const std::filesystem::path &file, const RawGrid &grid,
                      const std::function<double(std::size_t)> &value);

SampleFile read_npy(const std::filesystem::path &file);
SampleFile read_vti(const std::filesystem::path &file, const std::string &array);

} // namespace ibim::internal
