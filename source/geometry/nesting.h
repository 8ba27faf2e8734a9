#pragma once

#include "base/vec3.h"

#include <functional>
#include <optional>
#include <vector>

namespace ibim::internal {

/// A connected piece of a boundary, whose normals agree with each other but may point either way.
struct Shell {
  /// Takes in a bit of it, with its normal times its measure.
  void include(const Vec3 &point, const Vec3 &area);

  Box bounds;
  std::vector<Vec3> points;
  std::vector<Vec3> areas;
  bool is_closed = true;
};

struct Nesting {
  /// For each shell, whether its normals must be turned to point from inside to outside.
  std::vector<bool> is_reversed;
  /// A point of one shell that has some of its points in another, and some not.
  std::optional<Vec3> crossing;
};

/// A shell is a cavity if an odd number of closed ones are around it.
/// @param encloses Whether a shell, by its number, is around a point.
Nesting find_nesting(const std::vector<Shell> &shells,
                     const std::function<bool(std::size_t, const Vec3 &)> &encloses);

} // namespace ibim::internal
