#include "quadrature/levels/needs.h"

namespace ibim::internal {

void Needs::add(const NodeFunction &function) {
  if (const Interval range = function.enclose(Box{Vec3{}, Vec3{}}.widened(infinity));
      range.low == range.high)
    return;
  functions.push_back(&function);
  data.emplace_back(
      [&](const std::vector<ClosestPoint> &points) { return function.evaluate(points); });
}

double Needs::distance(const Vec3 &point, const double size) const {
  double least = extent == Extent::everywhere ? 0 : size * size;
  for (const Vec3 &target : targets)
    least = std::min(least, norm_square(target - point));
  return std::sqrt(least);
}

double Needs::influence(const Shape &shape, const Vec3 &point, const double width,
                        const double size) const {
  return std::pow(width / (width + distance(point, size)), shape.dim);
}

} // namespace ibim::internal
