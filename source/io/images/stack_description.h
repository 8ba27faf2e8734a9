#pragma once

#include "io/images/raster.h"

namespace ibim::internal {

/// What the description in a TIFF file says of its pages, as ImageJ, OME-TIFF and Python's tifffile
/// write it. Without one they are slices.
struct StackDescription {
  /// @throws InvalidInput if it tells of another number of pages, or of two axes besides depth.
  StackDescription(std::string_view text, std::size_t n_pages, Warnings &warnings);

  /// Of the axes that the pages run through, from the fastest on.
  std::vector<double> lengths;

  /// The one among those that is not depth.
  std::optional<Layers> layers;

  /// With the sides that it gives. ImageJ's unit is also that of the file's resolution.
  PixelSize pixel;
};

} // namespace ibim::internal
