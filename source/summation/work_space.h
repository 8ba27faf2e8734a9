#pragma once

#include "base/aligned_array.h"

#include <array>

namespace ibim::internal {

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
