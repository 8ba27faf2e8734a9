#pragma once

#include "geometry/sample_grid.h"

namespace ibim::internal {

/// The components of a grid's zero set that are too small for its samples to show their shape.
struct Specks {
  std::vector<bool> is_in_one; ///< By sample.
  std::size_t count = 0;
  Vec3 first{};
};

/// Bodies and holes alike.
template <typename Number>
Specks find_specks(const Grid<Number> &grid);

} // namespace ibim::internal
