#pragma once

#include "base/formulas/expression.h"

#include <algorithm>
#include <cmath>

namespace ibim::internal {

/// Bounds on the values that an expression takes, wherever it is defined, over a box.
struct Interval {
  double low = 0;
  double high = 0;
  /// Whether the expression is known to be defined and continuous on the whole box.
  bool continuous = true;

  /// Whether the expression is defined nowhere on the box.
  bool empty() const { return low > high; }
  bool contains(const double x) const { return low <= x && x <= high; }
  double magnitude() const { return std::max(std::abs(low), std::abs(high)); }
};

/// The smallest interval that holds both.
inline Interval hull(const Interval &a, const Interval &b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high), a.continuous && b.continuous};
}

/// Whether the box of (x, y) lies across the negative x axis, where atan2(y, x) jumps.
inline bool crosses_cut(const Interval &y, const Interval &x) {
  return y.contains(0) && x.high < 0;
}

/// Bounds on atan2(y, x) over the part of such a box that is above the cut, or below it.
Interval angle_beside_cut(const Interval &y, const Interval &x, bool above);

/// Bounds on `op(a, b, c)`, rounded outwards.
Interval enclose(Op op, const Interval &a, const Interval &b, const Interval &c);

} // namespace ibim::internal
