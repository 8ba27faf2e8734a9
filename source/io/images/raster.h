#pragma once

// Pictures, and stacks of them. x runs along a row, y down the rows and z through the pages.

#include "io/volumes/volume.h"

namespace ibim::internal {

Volume read_png(const Reading &reading);
Volume read_tiff(const Reading &reading);

/// What the values of a pixel are, in this order.
struct PixelKind {
  std::size_t n_channels() const { return (is_color ? 3 : 1) + (has_alpha ? 1 : 0); }

  bool is_color = false;
  bool has_alpha = false;
  double white = 255; ///< The greatest value that a channel can show.
};

/// Makes one value of a pixel's channels, unless a layer is asked for. It is the brightness, or the
/// opacity if that alone shows a shape.
void merge_channels(Volume &volume, const PixelKind &kind, const Reading &reading);

/// The sides of a pixel, as a file gives them. Zero stands for one that it does not give.
struct PixelSize {
  Vec3 sides{};
  std::string unit;
};

/// From pixels per unit along x and y. @param inch That length in the unit, or zero if not known.
PixelSize from_resolution(double x, double y, const std::string &unit, double inch);

/// Sets the spacing, unless a box is to do so, and says what it is.
void place_pixels(Volume &volume, PixelSize size, const Reading &reading);

} // namespace ibim::internal
