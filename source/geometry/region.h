#pragma once

#include "geometry/closest_point.h"

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace ibim::internal {

/// A function at a point. Where it is negative, the shape is kept.
struct CutValue {
  double value;
  Vec3 gradient;
};

/// Evaluates a smooth cut at `n <= batch_size` closest points.
using Cut = std::function<void(const ClosestPoint *projections, std::size_t n, CutValue *values)>;

/// The part of a shape to keep, as unions and intersections of smooth cuts. Corners stay sharp in
/// this form, where one function made with min and max would have kinks.
struct Region {
  enum class Kind { cut, all_of, any_of };

  Kind kind = Kind::all_of;
  Cut cut;
  std::vector<Region> parts;
};

/// The region in which `formula` is negative, or holds if it is made of comparisons: their product
/// or min for "and", and their sum or max for "or".
Region parse_region(unsigned int spacedim, const std::string &formula);

} // namespace ibim::internal
