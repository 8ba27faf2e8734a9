#pragma once

#include "base/machine.h"

#include <array>
#include <memory>

namespace ibim::internal {

/// Numbers that start on a cache line and are not initialised.
template <typename Number>
class AlignedArray {
public:
  explicit AlignedArray(const std::size_t size = 0)
      : n_numbers(size), lines(new Line[size / Line::size + 1]) { // NOLINT: not to be zeroed
    advise_huge_pages(lines.get(), size * sizeof(Number));
  }

  Number *data() const { return lines[0].numbers.data(); }
  std::size_t size() const { return n_numbers; }

private:
  struct alignas(64) Line {
    static constexpr std::size_t size = 64 / sizeof(Number);
    std::array<Number, size> numbers;
  };

  std::size_t n_numbers;
  std::unique_ptr<Line[]> lines; // NOLINT(modernize-avoid-c-arrays)
};

} // namespace ibim::internal
