#include "geometry/faces/charts/conic.h"

#include "base/vec3.h"

namespace ibim::internal {
namespace {

using ArcKind = ConicArc::Kind;

constexpr std::array<ProfilePoint, 2> profile_axes{{{1, 0}, {0, 1}}};

/// The multiple of `axis` that `vector` has along it.
double multiple_of(const ProfilePoint axis, const ProfilePoint vector) {
  return (vector / axis).real();
}

/// Collects the arcs of a conic that reach into a disk.
struct ArcsInDisk {
  void add(const ArcKind kind, const ProfilePoint center, const ProfilePoint even,
           const ProfilePoint odd, const double least_u = -infinity) {
    ConicArc arc{kind, center, even, odd, -M_PI, M_PI};
    if (kind != ArcKind::ellipse) {
      // The disk bounds S from both sides, and C from above.
      const ProfilePoint across = (disk_radius / std::abs(odd)) * odd;
      const double most_c = arc.is_straight() ? infinity
                                              : multiple_of(even, disk_center - center) +
                                                    disk_radius / std::abs(even);
      const double most_u = kind == ArcKind::hyperbola ? std::acosh(std::max(most_c, 1.))
                                                       : std::sqrt(std::max(most_c, 0.));
      arc.first_u = std::max({arc.parameter_of(disk_center - across, 0), -most_u, least_u});
      arc.last_u = std::min(arc.parameter_of(disk_center + across, 0), most_u);
    }
    if (arc.first_u < arc.last_u)
      arcs.push_back(arc);
  }

  void add_line(const ProfilePoint point, const ProfilePoint direction,
                const double least_u = -infinity) {
    add(ArcKind::parabola, point, 0, direction / std::abs(direction), least_u);
  }

  void add_central(const Conic &conic) {
    const auto &squares = conic.squares;
    const auto semi_axis = [&](const unsigned int k, const double value) {
      return std::sqrt(std::abs(value / squares[k])) * profile_axes[k];
    };
    if (squares[0] * squares[1] > 0) {
      if (conic.value * squares[0] < 0)
        add(ArcKind::ellipse, conic.origin, semi_axis(0, conic.value), semi_axis(1, conic.value));
      return;
    }
    const unsigned int k = conic.value * squares[0] < 0 ? 0 : 1;
    for (const double side : {-1., 1.})
      if (conic.value != 0)
        add(ArcKind::hyperbola, conic.origin, side * semi_axis(k, conic.value),
            semi_axis(1 - k, conic.value));
      else
        for (const double other_side : {-1., 1.})
          add_line(conic.origin, side * semi_axis(0, 1) + other_side * semi_axis(1, 1), 0);
  }

  /// For a conic whose only square is along axis k.
  void add_parabolic(const Conic &conic, const unsigned int k) {
    const ProfilePoint along = profile_axes[1 - k];
    if (const double slope = conic.slopes[1 - k]; slope != 0)
      add(ArcKind::parabola, conic.origin - conic.value / slope * along,
          -conic.squares[k] / slope * along, profile_axes[k]);
    else if (const double square = -conic.value / conic.squares[k]; square > 0)
      for (const double side : {-1., 1.})
        add_line(conic.origin + side * std::sqrt(square) * profile_axes[k], along);
  }

  ProfilePoint disk_center;
  double disk_radius;
  std::vector<ConicArc> arcs = {};
};

/// The parameter between these two at which the radius vanishes, by bisection.
double axis_crossing(const ConicArc &arc, double positive, double negative) {
  for (int k = 0; k < 2 * std::numeric_limits<double>::digits; ++k) {
    const double middle = (positive + negative) / 2;
    (arc.at(middle)[0].real() >= 0 ? positive : negative) = middle;
  }
  return positive;
}

} // namespace

std::array<ProfilePoint, 3> ConicArc::at(const double u) const {
  if (kind == Kind::parabola)
    return {center + u * (u * even + odd), 2 * u * even + odd, 2. * even};
  const double sign = kind == Kind::ellipse ? -1 : 1;
  const double c = kind == Kind::ellipse ? std::cos(u) : std::cosh(u);
  const double s = kind == Kind::ellipse ? std::sin(u) : std::sinh(u);
  return {center + c * even + s * odd, sign * s * even + c * odd, sign * (c * even + s * odd)};
}

double ConicArc::parameter_of(const ProfilePoint point, const double near) const {
  const double s = multiple_of(odd, point - center);
  if (kind == Kind::ellipse)
    return near + std::remainder(std::atan2(s, multiple_of(even, point - center)) - near, 2 * M_PI);
  return kind == Kind::hyperbola ? std::asinh(s) : s;
}

ProfilePoint Conic::center() const {
  ProfilePoint point = origin;
  for (unsigned int k = 0; k < 2; ++k)
    if (squares[k] != 0)
      point -= slopes[k] / (2 * squares[k]) * profile_axes[k];
  return point;
}

Conic Conic::about(const ProfilePoint point) const {
  Conic moved = *this;
  moved.origin = point;
  for (unsigned int k = 0; k < 2; ++k) {
    const double d = multiple_of(profile_axes[k], point - origin);
    moved.value += d * (slopes[k] + d * squares[k]);
    moved.slopes[k] += 2 * d * squares[k];
  }
  return moved;
}

std::vector<ConicArc> Conic::arcs(const ProfilePoint disk_center, const double disk_radius) const {
  ArcsInDisk found{disk_center, disk_radius};
  if (squares[0] != 0 && squares[1] != 0)
    found.add_central(*this);
  else if (squares[0] != 0 || squares[1] != 0)
    found.add_parabolic(*this, squares[0] != 0 ? 0 : 1);
  else if (const ProfilePoint gradient{slopes[0], slopes[1]}; gradient != 0.)
    found.add_line(origin - value / std::norm(gradient) * gradient, gradient * profile_axes[1]);
  return std::move(found.arcs);
}

std::vector<ConicArc> with_positive_radius(const ConicArc &arc) {
  // The radius is monotone on each side of u = 0.
  const double middle = std::clamp(0., arc.first_u, arc.last_u);
  const auto is_positive = [&](const double u) { return arc.at(u)[0].real() >= 0; };
  std::vector<ConicArc> parts;
  for (const auto &[first, last] :
       {std::pair(arc.first_u, middle), std::pair(middle, arc.last_u)}) {
    if (!is_positive(first) && !is_positive(last))
      continue;
    ConicArc part = arc;
    part.first_u = is_positive(first) ? first : axis_crossing(arc, last, first);
    part.last_u = is_positive(last) ? last : axis_crossing(arc, first, last);
    if (!parts.empty() && parts.back().last_u == part.first_u && arc.at(middle)[0].real() > 0)
      parts.back().last_u = part.last_u;
    else if (part.last_u - part.first_u > epsilon * (arc.last_u - arc.first_u))
      parts.push_back(part);
  }
  return parts;
}

} // namespace ibim::internal
