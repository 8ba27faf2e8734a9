#pragma once

#include "summation/box_tree.h"

namespace ibim::internal {

/// When the waves of each source box of a level are made, and where they are kept until the last
/// target box that needs them is done. Targets go slab by slab, so few are alive at once.
struct Schedule {
  /// Enough to share out between threads, few enough for their neighbours' waves to stay cached.
  static constexpr std::size_t batch = 16;

  explicit Schedule(const TreeLevel &level);

  std::vector<int> slots;
  std::vector<std::vector<std::uint32_t>> sources_by_batch;
  std::size_t n_slots = 0;
};

} // namespace ibim::internal
