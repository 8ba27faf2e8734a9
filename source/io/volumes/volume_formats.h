#pragma once

#include "io/tables/point_table.h"
#include "io/volumes/volume.h"

namespace ibim::internal {

Volume read_meta_image(const Reading &reading);
Volume read_nrrd(const Reading &reading);
Volume read_nifti(const Reading &reading);

/// What a .npy file holds.
struct NpyArray {
  /// @throws InvalidInput unless the bytes are those of an array of real numbers or integers.
  explicit NpyArray(const std::shared_ptr<const std::string> &bytes);

  Volume to_volume() const;

  /// Whether one of its two axes is just long enough for a point's coordinates.
  bool holds_points() const;

  /// @param columns Of the coordinates, by their numbers from 1. By default all.
  PointTable to_points(const std::vector<std::string> &columns, Warnings &warnings) const;

  std::vector<double> lengths; ///< Without the axes of one sample.
  bool is_row_major;
  NumberArray numbers;
};

NpyArray read_npy(const std::filesystem::path &file);

} // namespace ibim::internal
