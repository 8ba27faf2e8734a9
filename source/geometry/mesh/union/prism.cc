#include "geometry/mesh/union/prism.h"

namespace ibim::internal {

ConvexPolygon clipped(const ConvexPolygon &polygon, const Wall &wall, const double margin) {
  ConvexPolygon part;
  part.reserve(polygon.size() + 1);
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const Vec3 &a = polygon[k];
    const Vec3 &b = polygon[(k + 1) % polygon.size()];
    const double before = wall.excess(a) - margin;
    const double after = wall.excess(b) - margin;
    if (before <= 0)
      part.push_back(a);
    if (const bool is_way_back = polygon.size() == 2 && k == 1;
        std::min(before, after) < 0 && std::max(before, after) > 0 && !is_way_back)
      part.push_back(a + (before / (before - after)) * (b - a));
  }
  return part;
}

Prism::Prism(const Facet &base) : plane(wall_through(base[0], base.area())) {
  for (unsigned int k = 0; k < 3; ++k)
    walls[k] = wall_through(base[k], cross(base.side(k), plane.normal));
  const Wall across = wall_through(base[0], base.longest_side());
  const auto [least, greatest] = excess_range(base, across);
  walls[3] = {across.normal, across.offset + greatest};
  walls[4] = {-1 * across.normal, -across.offset - least};
}

ConvexPolygon Prism::part_of(const Span<Vec3> &polygon, const double margin) const {
  for (const Wall &wall : walls)
    if (excess_range(polygon, wall).first > margin)
      return {};
  ConvexPolygon part(polygon.begin(), polygon.end());
  for (const Wall &wall : walls)
    if (excess_range(part, wall).second > margin)
      part = clipped(part, wall, margin);
  return part;
}

namespace {

/// Whether `other` is wholly beyond the plane of `facet`, or beyond one of its sides. That decides
/// most pairs, and takes no root and no memory.
bool is_clear_of(const Facet &facet, const Facet &other, const double tolerance) {
  const auto is_beyond = [&](const Vec3 &point, const Vec3 &direction) {
    const double least =
        std::min({dot(other[0] - point, direction), dot(other[1] - point, direction),
                  dot(other[2] - point, direction)});
    return least > 0 && least * least > tolerance * tolerance * norm_square(direction);
  };
  const Vec3 up = facet.area();
  return is_beyond(facet[0], cross(facet.side(0), up)) ||
         is_beyond(facet[1], cross(facet.side(1), up)) ||
         is_beyond(facet[2], cross(facet.side(2), up)) || is_beyond(facet[0], up) ||
         is_beyond(facet[0], -1 * up);
}

} // namespace

Meeting meeting_of(const Facet &a, const Facet &b, const double tolerance) {
  if (is_clear_of(a, b, tolerance) || is_clear_of(b, a, tolerance))
    return Meeting::apart;
  const bool is_a_wider = a.width() != b.width() ? a.width() > b.width() : a > b;
  const Facet &wide = is_a_wider ? a : b;
  const Facet &narrow = is_a_wider ? b : a;
  if (!(narrow.width() > 0))
    return Meeting::apart;

  const Prism prism(wide);
  const Span<Vec3> corners(narrow.data(), 3);
  const auto [lowest, highest] = excess_range(prism.part_of(corners, tolerance), prism.plane);
  if (lowest > tolerance || highest < -tolerance)
    return Meeting::apart;
  const ConvexPolygon well_within = prism.part_of(corners, -tolerance);
  if (lowest >= -tolerance && highest <= tolerance)
    return !well_within.empty() && narrow.width() > 2 * tolerance ? Meeting::coincident
                                                                  : Meeting::flush;
  const auto [low, high] = excess_range(well_within, prism.plane);
  return low < -tolerance && high > tolerance ? Meeting::crossing : Meeting::touching;
}

} // namespace ibim::internal
