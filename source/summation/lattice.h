#pragma once

#include <array>
#include <cstddef>
#include <memory>

namespace ibim::internal {

using Sizes = std::array<std::size_t, 3>;

/// `n` rounded up to whole vectors of 32 bytes, which is how rows are stored and worked on.
template <typename Number>
constexpr std::size_t padded(const std::size_t n) {
  constexpr std::size_t unit = 32 / sizeof(Number);
  return (n + unit - 1) / unit * unit;
}

/// Values on a block of a lattice, with x running fastest. In 2D it has one plane.
template <typename Number>
struct Lattice {
  /// Vectors are read and written whole, so they run over the end of a row, and add zeros there.
  static constexpr std::size_t overrun = 16;

  Lattice(Number *values, const Sizes &size)
      : values(values), size(size), row_stride(padded<Number>(size[0])),
        plane_stride(row_stride * size[1]) {}

  /// The numbers to set aside for it.
  std::size_t capacity() const { return plane_stride * size[2] + overrun; }

  Lattice part(const Sizes &first, const Sizes &part_size) const {
    Lattice result = *this;
    result.values += first[0] + first[1] * row_stride + first[2] * plane_stride;
    result.size = part_size;
    return result;
  }

  Number *values;
  Sizes size;
  std::size_t row_stride;
  std::size_t plane_stride;
};

} // namespace ibim::internal
