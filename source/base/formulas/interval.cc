#include "base/formulas/interval.h"

#include "base/vec3.h"

namespace ibim::internal {
namespace {

/// Four units in the last place cover the error of the C library's functions.
constexpr double rounding = 4 * epsilon;
constexpr Interval nowhere{infinity, -infinity, false};
constexpr Interval anything{-infinity, infinity, false};

Interval between(const double a, const double b) {
  return {std::min(a, b), std::max(a, b)};
}

/// For an `op` that is monotone on its domain [first, last].
Interval monotone(const Op op, const Interval &a, const double first = -infinity,
                  const double last = infinity) {
  if (a.high < first || a.low > last)
    return nowhere;
  Interval result =
      between(evaluate(op, std::max(a.low, first)), evaluate(op, std::min(a.high, last)));
  result.continuous = first <= a.low && a.high <= last;
  return result;
}

Interval absolute(const Interval &a) {
  return {std::max({a.low, -a.high, 0.}), a.magnitude()};
}

Interval product(const Interval &a, const Interval &b) {
  const auto times = [](const double x, const double y) { return x == 0 || y == 0 ? 0 : x * y; };
  return hull(between(times(a.low, b.low), times(a.low, b.high)),
              between(times(a.high, b.low), times(a.high, b.high)));
}

Interval reciprocal(const Interval &a) {
  if (!a.contains(0))
    return {1 / a.high, 1 / a.low};
  if (a.low == 0)
    return {a.high == 0 ? infinity : 1 / a.high, infinity, false};
  return a.high == 0 ? Interval{-infinity, 1 / a.low, false} : anything;
}

/// Whether `a` may contain `phase` plus a whole number of periods.
bool meets(const Interval &a, const double phase, const double period) {
  const double slack = 4 * epsilon * (1 + a.magnitude());
  return !(std::ceil((a.low - slack - phase) / period) > (a.high + slack - phase) / period);
}

/// For a sine or a cosine, which is 1 at `crest`.
Interval wave(const Op op, const Interval &a, const double crest) {
  Interval result = between(evaluate(op, a.low), evaluate(op, a.high));
  if (meets(a, crest, 2 * M_PI))
    result.high = 1;
  if (meets(a, crest + M_PI, 2 * M_PI))
    result.low = -1;
  return result;
}

/// For an `op` that is monotone in each argument.
Interval corners(const Op op, const Interval &a, const Interval &b) {
  return hull(between(evaluate(op, a.low, b.low), evaluate(op, a.low, b.high)),
              between(evaluate(op, a.high, b.low), evaluate(op, a.high, b.high)));
}

Interval power(const Interval &base, const Interval &exponent) {
  if (base.low > 0)
    return corners(Op::power, base, exponent);
  Interval result = corners(Op::power, absolute(base), exponent);
  const double first_integer = std::ceil(exponent.low);
  if (base.low < 0 && first_integer <= exponent.high) {
    // Integer powers of a negative base are defined, and odd ones are negative.
    if (exponent.low < exponent.high || std::fmod(first_integer, 2) != 0)
      result.low = -result.high;
  } else if (base.high < 0)
    return nowhere;
  result.continuous = base.low == 0 && exponent.low > 0;
  return result;
}

Interval truth(const bool always, const bool never) {
  return {always ? 1. : 0., never ? 0. : 1., always || never};
}

Interval unrounded(const Op op, const Interval &a, const Interval &b) {
  switch (op) {
  case Op::negate: return {-a.high, -a.low};
  case Op::abs: return absolute(a);
  case Op::square:
  case Op::cosh: return monotone(op, absolute(a));
  case Op::sqrt:
  case Op::log: return monotone(op, a, 0);
  case Op::asin:
  case Op::acos: return monotone(op, a, -1, 1);
  case Op::sin: return wave(op, a, M_PI / 2);
  case Op::cos: return wave(op, a, 0);
  case Op::tan: return meets(a, M_PI / 2, M_PI) ? anything : monotone(op, a);
  case Op::add: return {a.low + b.low, a.high + b.high};
  case Op::subtract: return {a.low - b.high, a.high - b.low};
  case Op::multiply: return product(a, b);
  case Op::divide: {
    Interval result = product(a, reciprocal(b));
    result.continuous = !b.contains(0);
    return result;
  }
  case Op::power: return power(a, b);
  case Op::atan2:
    return a.contains(0) && b.low <= 0 ? Interval{-M_PI, M_PI, false} : corners(op, a, b);
  case Op::min: return {std::min(a.low, b.low), std::min(a.high, b.high)};
  case Op::max: return {std::max(a.low, b.low), std::max(a.high, b.high)};
  default: return monotone(op, a);
  }
}

Interval compare(const Op op, const Interval &a, const Interval &b) {
  if (a.empty() || b.empty())
    return truth(false, true);
  // Where an argument is undefined a comparison is false, so it is never certain to hold.
  const bool defined = a.continuous && b.continuous;
  if (op == Op::less)
    return truth(defined && a.high < b.low, a.low >= b.high);
  if (op == Op::less_equal)
    return truth(defined && a.high <= b.low, a.low > b.high);
  return truth(defined && a.high <= b.low && b.high <= a.low, a.high < b.low || b.high < a.low);
}

Interval select(const Interval &condition, const Interval &a, const Interval &b) {
  if (!condition.contains(0))
    return a;
  if (condition.continuous && condition.low == condition.high)
    return b;
  Interval result = hull(a, b);
  result.continuous = false;
  return result;
}

} // namespace

Interval angle_beside_cut(const Interval &y, const Interval &x, const bool above) {
  const double least = std::atan2(std::abs(above ? y.high : y.low), x.high) - rounding * M_PI;
  return above ? Interval{least, M_PI, false} : Interval{-M_PI, -least, false};
}

Interval enclose(const Op op, const Interval &a, const Interval &b, const Interval &c) {
  if (op == Op::select)
    return select(a, b, c);
  if (op >= Op::less)
    return compare(op, a, b);
  const bool binary = op >= Op::add;
  if (a.empty() || (binary && b.empty()))
    return nowhere;
  Interval result = unrounded(op, a, b);
  if (std::isunordered(result.low, result.high))
    return anything;
  result.low *= 1 - std::copysign(rounding, result.low);
  result.high *= 1 + std::copysign(rounding, result.high);
  result.continuous = result.continuous && a.continuous && (!binary || b.continuous);
  return result;
}

} // namespace ibim::internal
