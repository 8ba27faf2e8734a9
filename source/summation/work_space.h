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

/// One of this thread's two work spaces, for at least `size` numbers. It stays the same between
/// calls, because fresh pages cost more than the work that is done on them.
template <typename Number>
Number *work_space(const unsigned int which, const std::size_t size) {
  thread_local std::array<AlignedArray<Number>, 2> spaces{AlignedArray<Number>(),
                                                          AlignedArray<Number>()};
  if (spaces[which].size() < size)
    spaces[which] = AlignedArray<Number>(size);
  return spaces[which].data();
}

} // namespace ibim::internal
