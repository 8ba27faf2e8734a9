#pragma once

#include "base/vec3.h"

#include <functional>
#include <optional>
#include <vector>

namespace ibim::internal {

/// How the components of a boundary lie inside each other.
struct Nesting {
  /**
   * @param volumes What each component encloses. Signs do not matter.
   * @param encloses Whether the first of two components, by their numbers, is around the second. It
   * is asked only if it has the larger volume and their bounds meet.
   */
  Nesting(const std::vector<Box> &bounds, const std::vector<double> &volumes,
          const std::function<bool(unsigned int, unsigned int)> &encloses);

  /// For each component the innermost one around it, or the number of components if there is none.
  std::vector<unsigned int> parents;
  /// Whether an odd number are around it, so that what it encloses is outside the shape.
  std::vector<bool> is_cavity;
  /// The components, each before its parent.
  std::vector<unsigned int> innermost_first;
};

/// A component whose normals agree with each other but may point either way.
struct Shell {
  /// Takes in a bit of it, with its normal times its measure.
  void include(const Vec3 &point, const Vec3 &area);

  Box bounds;
  std::vector<Vec3> points;
  std::vector<Vec3> areas;
  bool is_closed = true;
};

struct Orientation {
  /// For each shell, whether its normals must be turned to point from inside to outside.
  std::vector<bool> is_reversed;
  /// A point of one shell that has some of its points in another, and some not.
  std::optional<Vec3> crossing;
};

/// @param encloses Whether a closed shell, by its number, is around a point.
Orientation find_orientation(const std::vector<Shell> &shells,
                             const std::function<bool(std::size_t, const Vec3 &)> &encloses);

} // namespace ibim::internal
