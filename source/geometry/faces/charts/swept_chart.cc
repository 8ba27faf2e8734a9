#include "geometry/faces/charts/swept_chart.h"

namespace ibim::internal {
namespace {

/// A chart spans at most this angle, a little over a third of a turn. A quadric's series on it
/// converges with terms to spare, and a chord is within 5% of half of it.
constexpr double widest_chart_angle = 2.1;

/// An arc that meets the axis at a smaller angle than this to the perpendicular does so smoothly.
constexpr double least_tip_angle = 1e-4;

/// An end of an arc is on the axis if it is within this many roundings of it.
constexpr double axis_in_roundings = 16;

} // namespace

std::array<Vec3, 2> Motion::directions(const double v) const {
  if (!turns)
    return {axes[0], axes[1]};
  const double c = std::cos(v);
  const double s = std::sin(v);
  return {c * axes[0] + s * axes[1], c * axes[1] - s * axes[0]};
}

Vec3 Motion::place(const ProfilePoint point, const double v) const {
  return origin +
         (point.real() * directions(v)[0] + point.imag() * axes[2] + (turns ? 0 : v) * axes[1]);
}

std::pair<ProfilePoint, double> Motion::coordinates(const Vec3 &point) const {
  Vec3 local;
  for (unsigned int k = 0; k < 3; ++k)
    local[k] = dot(point - origin, axes[k]) / norm_square(axes[k]);
  if (turns)
    return {{std::hypot(local[0], local[1]), local[2]}, std::atan2(local[1], local[0])};
  return {{local[0], local[2]}, local[1]};
}

SweptChart::SweptChart(const Motion &motion, const ConicArc &arc, const double first_v,
                       const double last_v, const Vec3 &outwards)
    : motion(motion), arc(arc), first_v(first_v), last_v(last_v) {
  const ChartPoint middle{};
  ClosestPoint point;
  double jacobian = 0;
  SweptChart::map(&middle, 1, &point, &jacobian);
  orientation = dot(point.normal, outwards) > 0 ? 1 : -1;
  measure();
}

ChartPoint SweptChart::parameters(const ChartPoint &at) const {
  return {((1 - at[0]) * arc.first_u + (1 + at[0]) * arc.last_u) / 2,
          ((1 - at[1]) * first_v + (1 + at[1]) * last_v) / 2};
}

void SweptChart::measure() {
  std::array<std::array<Vec3, 3>, 3> grid;
  bounds = {};
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      const auto [u, v] = parameters({i - 1., j - 1.});
      bounds.include(grid[i][j] = motion.place(arc.at(u)[0], v));
    }
  // Between the points it bulges by an eighth of their second differences, if those are constant.
  // This allows twice as much.
  std::array<double, 2> bulges{};
  half_sides = {};
  for (unsigned int k = 0; k < 3; ++k)
    for (unsigned int axis = 0; axis < 2; ++axis) {
      const auto &[a, b, c] = axis == 0 ? std::array{grid[0][k], grid[1][k], grid[2][k]} : grid[k];
      bulges[axis] = std::max(bulges[axis], norm((a - b) + (c - b)) / 4);
      half_sides[axis] = std::max({half_sides[axis], norm(a - b), norm(c - b)});
    }
  magnitude = bounds.magnitude() + norm(bounds.center() - motion.origin) + std::abs(arc.center) +
              bounds.longest_side();
  bounds = bounds.widened(bulges[0] + bulges[1] + axis_in_roundings * epsilon * magnitude);
}

bool SweptChart::map(const ChartPoint *at, const std::size_t n, ClosestPoint *points,
                     double *jacobians) const {
  const double unit = (arc.last_u - arc.first_u) * (last_v - first_v) / 4;
  const Vec3 &up = motion.axes[2];
  for (std::size_t i = 0; i < n; ++i) {
    const auto [u, v] = parameters(at[i]);
    const auto [p, velocity, acceleration] = arc.at(u);
    const auto [out, around] = motion.directions(v);
    const double radius = motion.turns ? p.real() : 1;
    const Vec3 by_u = velocity.real() * out + velocity.imag() * up;
    const Vec3 area = cross(by_u, around);
    const double w = norm(area);
    const Vec3 normal = (orientation / w) * area;

    // The second fundamental form is diagonal. Its entry for v is divided by the radius squared,
    // which has a limit at a pole.
    const double rise = !motion.turns ? 0
                        : radius != 0 || velocity.imag() != 0
                            ? velocity.imag() / (radius != 0 ? radius : near_zero)
                            : acceleration.imag() / velocity.real();
    const double bend_u = -dot(normal, acceleration.real() * out + acceleration.imag() * up);
    const double bend_v = orientation * rise * dot(cross(up, around), out) / w;
    points[i] = {motion.origin + (p.real() * out + p.imag() * up + (motion.turns ? 0 : v) * around),
                 normal,
                 (bend_u * norm_square(around) + bend_v * norm_square(by_u)) / (w * w),
                 {bend_u * bend_v / (w * w)}};
    jacobians[i] = unit * w * std::abs(radius);
  }
  return true;
}

std::optional<Chart::Location> SweptChart::locate(const Vec3 &point, double /*tolerance*/) const {
  const auto [middle_u, middle_v] = parameters({0, 0});
  const auto [in_profile, v] = motion.coordinates(point);
  const double v_offset = motion.turns ? std::remainder(v - middle_v, 2 * M_PI) : v - middle_v;
  const ChartPoint at{2 * (arc.parameter_of(in_profile, middle_u) - middle_u) /
                          (arc.last_u - arc.first_u),
                      2 * v_offset / (last_v - first_v)};
  ClosestPoint own;
  double jacobian = 0;
  map(&at, 1, &own, &jacobian);
  return Location{at, own.normal};
}

std::vector<SweptChart> SweptChart::parts(const std::array<unsigned int, 2> counts) const {
  const auto corner = [&](const unsigned int i, const unsigned int j) {
    return parameters({2. * i / counts[0] - 1, 2. * j / counts[1] - 1});
  };
  std::vector<SweptChart> result;
  for (unsigned int i = 0; i < counts[0]; ++i)
    for (unsigned int j = 0; j < counts[1]; ++j) {
      SweptChart &part = result.emplace_back(*this);
      std::tie(part.arc.first_u, part.first_v) = std::tuple_cat(corner(i, j));
      std::tie(part.arc.last_u, part.last_v) = std::tuple_cat(corner(i + 1, j + 1));
      part.measure();
    }
  return result;
}

std::vector<SweptChart> SweptChart::first_parts() const {
  const auto count = [](const bool is_angle, const double range) {
    return is_angle ? static_cast<unsigned int>(std::ceil(range / widest_chart_angle)) : 1;
  };
  return parts({count(arc.kind != ConicArc::Kind::parabola, arc.last_u - arc.first_u),
                count(motion.turns, last_v - first_v)});
}

std::vector<Vec3> SweptChart::tips() const {
  std::vector<Vec3> found;
  for (const double u : {arc.first_u, arc.last_u})
    if (const auto [p, velocity, acceleration] = arc.at(u);
        motion.turns && p.real() <= axis_in_roundings * epsilon * magnitude &&
        std::abs(velocity.imag()) >= least_tip_angle * std::abs(velocity.real()))
      found.push_back(motion.place(p, first_v));
  return found;
}

} // namespace ibim::internal
