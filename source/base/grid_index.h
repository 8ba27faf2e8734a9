#pragma once

#include "base/vec3.h"

#include <array>
#include <cstdint>
#include <unordered_map>

namespace ibim::internal {

/// A node or a cell of a Cartesian grid without bounds. In 2D the last entry is zero.
using GridIndex = std::array<std::int64_t, 3>;

/// Of the grid with this spacing through the origin.
inline GridIndex nearest_index(const Vec3 &point, const double spacing) {
  const Vec3 scaled = (1 / spacing) * point;
  return {std::llround(scaled[0]), std::llround(scaled[1]), std::llround(scaled[2])};
}

struct GridIndexHash {
  std::size_t operator()(const GridIndex &index) const {
    // Fibonacci hashing: the factor is 2^64 over the golden ratio, and the high bits are the good
    // ones.
    std::size_t hash = 0;
    for (const std::int64_t i : index)
      hash = (hash + static_cast<std::size_t>(i)) * 0x9e3779b97f4a7c15U;
    return hash >> 16;
  }
};

template <typename Value>
using GridIndexMap = std::unordered_map<GridIndex, Value, GridIndexHash>;

/// Calls `visit(index)` for `center` and for each cell that touches it, if only at a corner.
template <typename Visitor>
void for_each_touching(const GridIndex &center, const unsigned int dim, const Visitor &visit) {
  for (int k = 0; k < (dim == 2 ? 9 : 27); ++k)
    visit(GridIndex{center[0] + k % 3 - 1, center[1] + k / 3 % 3 - 1,
                    center[2] + (k / 9 + 1) % 3 - 1});
}

} // namespace ibim::internal
