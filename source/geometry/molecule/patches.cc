#include "geometry/molecule/patches.h"

#include "base/bounds_tree.h"
#include "base/machine.h"
#include "base/point_tree.h"

namespace ibim::internal {
namespace {

/// Radii grow by up to this share, each by another, so that no four spheres meet in one point.
constexpr double radius_jitter = 1e-8;

/// The maps of panels converge as if they were analytic to so many radians from their arcs.
constexpr double smooth_angle = 3.5;

constexpr std::size_t patches_per_task = 32;

/// From Bernstein's ellipse.
double digits_per_degree_on(const double angle) {
  return std::asinh(2 * smooth_angle / std::max(std::abs(angle), epsilon)) / M_LN10;
}

/// @param radius Negative on a probe, whose inside is the solvent.
ClosestPoint on_sphere(const Vec3 &center, const double radius, const Vec3 &direction) {
  return {center + std::abs(radius) * direction,
          std::copysign(1, radius) * direction,
          2 / radius,
          {1 / (radius * radius)}};
}

class SpherePanel : public Panel {
public:
  SpherePanel(const AtomBall &sphere, const RuledPiece &piece) : sphere(sphere), piece(piece) {
    const auto span = [](const RuledPiece::Side &side) {
      return std::abs(side.angles[1] - side.angles[0]);
    };
    double chord = 0;
    for (const double s : {0., 0.5, 1.})
      chord = std::max(chord, norm(piece.at(s, 1).first - piece.at(s, 0).first));
    digits_per_degree = {digits_per_degree_on(std::max(span(piece.lower), span(piece.upper))),
                         digits_per_degree_on(chord)};
  }

  void map(const PanelPoint *at, const std::size_t n, ClosestPoint *points,
           double *jacobians) const override {
    for (std::size_t i = 0; i < n; ++i) {
      const auto [direction, measure] = piece.at(at[i].s, at[i].t);
      points[i] = on_sphere(sphere.center, sphere.radius, direction);
      jacobians[i] = sphere.radius * sphere.radius * measure;
    }
  }

private:
  AtomBall sphere;
  RuledPiece piece;
};

/// Of an atom, or with a negative radius of a probe that rests on three.
class SpherePatch : public SurfacePatch {
public:
  SpherePatch(const AtomBall &sphere, std::vector<SphereCap> given_caps,
              const std::vector<FreeArc> &arcs)
      : sphere(sphere), caps(std::move(given_caps)) {
    for (const RuledPiece &piece : ruled_pieces(caps, arcs))
      panels.push_back(std::make_unique<SpherePanel>(sphere, piece));
  }

  std::optional<ClosestPoint> closest_point(const Vec3 &target) const override {
    const Vec3 offset = target - sphere.center;
    const Vec3 direction = norm(offset) > 0 ? (1 / norm(offset)) * offset : Vec3{{1, 0, 0}};
    if (std::any_of(caps.begin(), caps.end(),
                    [&](const SphereCap &cap) { return cap.covers(direction); }))
      return {};
    return on_sphere(sphere.center, sphere.radius, direction);
  }

  bool is_in_solvent(const Vec3 &point) const override {
    const double distance = norm(point - sphere.center);
    return sphere.radius < 0 ? distance < -sphere.radius
                             : distance > sphere.radius && closest_point(point);
  }

private:
  AtomBall sphere;
  std::vector<SphereCap> caps;
};

/// The inner side of the torus that a probe sweeps round two atoms. Its angle theta is zero towards
/// the axis.
struct Saddle {
  ClosestPoint at(const double phi, const double theta) const {
    const Vec3 radial = std::cos(phi) * frame[0] + std::sin(phi) * frame[1];
    const Vec3 normal = std::cos(theta) * radial - std::sin(theta) * axis;
    const double around = std::cos(theta) / std::max(distance_from_axis(theta), epsilon * probe);
    return {
        center + radius * radial - probe * normal, normal, around - 1 / probe, {-around / probe}};
  }

  double distance_from_axis(const double theta) const { return radius - probe * std::cos(theta); }

  Vec3 center;
  Vec3 axis;
  std::array<Vec3, 2> frame;
  double radius; ///< Of the probe's path.
  double probe;
  std::array<double, 2> phis;
  std::array<double, 2> thetas;
};

class SaddlePanel : public Panel {
public:
  explicit SaddlePanel(const Saddle &saddle) : saddle(saddle) {
    digits_per_degree = {digits_per_degree_on((saddle.phis[1] - saddle.phis[0]) / 2),
                         digits_per_degree_on((saddle.thetas[1] - saddle.thetas[0]) / 2)};
  }

  void map(const PanelPoint *at, const std::size_t n, ClosestPoint *points,
           double *jacobians) const override {
    const double around = saddle.phis[1] - saddle.phis[0];
    const double across = saddle.thetas[1] - saddle.thetas[0];
    for (std::size_t i = 0; i < n; ++i) {
      const double theta = saddle.thetas[0] + at[i].t * across;
      points[i] = saddle.at(saddle.phis[0] + at[i].s * around, theta);
      jacobians[i] = saddle.probe * saddle.distance_from_axis(theta) * around * across;
    }
  }

private:
  Saddle saddle;
};

class SaddlePatch : public SurfacePatch {
public:
  explicit SaddlePatch(const Saddle &saddle) : saddle(saddle) {
    // A probe that is larger than its path cuts through the axis, and leaves two cusps.
    const auto [first, last] = saddle.thetas;
    const double cusp = saddle.radius < saddle.probe && first < 0 && last > 0
                            ? std::acos(saddle.radius / saddle.probe)
                            : 0;
    Saddle part = saddle;
    for (const std::array<double, 2> &thetas :
         cusp > 0 ? std::vector<std::array<double, 2>>{{first, -cusp}, {cusp, last}}
                  : std::vector{saddle.thetas}) {
      part.thetas = thetas;
      panels.push_back(std::make_unique<SaddlePanel>(part));
    }
  }

  std::optional<ClosestPoint> closest_point(const Vec3 &target) const override {
    const auto [phi, inward, along] = from_path(target);
    const double theta = std::atan2(along, inward);
    if (phi > saddle.phis[1] || theta < saddle.thetas[0] || theta > saddle.thetas[1] ||
        saddle.distance_from_axis(theta) < 0)
      return {};
    return saddle.at(phi, theta);
  }

  bool is_in_solvent(const Vec3 &point) const override {
    const auto [phi, inward, along] = from_path(point);
    return phi <= saddle.phis[1] && std::hypot(inward, along) < saddle.probe;
  }

private:
  /// The angle of the nearest point of the probe's circle, from the first on; and the offset from
  /// there, towards the axis and along it.
  std::array<double, 3> from_path(const Vec3 &point) const {
    const Vec3 offset = point - saddle.center;
    const double x = dot(offset, saddle.frame[0]);
    const double y = dot(offset, saddle.frame[1]);
    const double turns = (std::atan2(y, x) - saddle.phis[0]) / (2 * M_PI);
    return {saddle.phis[0] + 2 * M_PI * (turns - std::floor(turns)),
            saddle.radius - std::sqrt(x * x + y * y), dot(offset, saddle.axis)};
  }

  Saddle saddle;
};

/// A place of the probe's centre where it touches three atoms.
struct ProbeSeat {
  Vec3 center;
  std::array<Vec3, 3> contacts; ///< Their directions.
};

/// What one atom adds. Of what several share, it is that with the lowest number.
struct AtomPatches {
  std::vector<std::unique_ptr<SurfacePatch>> patches;
  std::vector<ProbeSeat> seats;
  std::optional<Corner> corner;
};

/// The caps that the other balls cut from one, the largest first, with their numbers. None if it is
/// inside one.
std::optional<std::vector<std::pair<SphereCap, std::size_t>>>
caps_on(const std::vector<AtomBall> &balls, const BoundsTree &tree, const std::size_t i) {
  const AtomBall &own = balls[i];
  std::vector<std::pair<SphereCap, std::size_t>> caps;
  bool is_buried = false;
  tree.for_each_near(
      own.center, own.radius * own.radius, [&](const std::uint32_t j, double /*square*/) {
        const Vec3 offset = balls[j].center - own.center;
        const double distance = norm(offset);
        is_buried = is_buried || distance + own.radius < balls[j].radius;
        const double cosine = (distance * distance +
                               (own.radius - balls[j].radius) * (own.radius + balls[j].radius)) /
                              (2 * distance * own.radius);
        if (j != i && std::abs(cosine) < 1)
          caps.push_back({{(1 / distance) * offset, cosine}, j});
      });
  std::sort(caps.begin(), caps.end(),
            [](const auto &a, const auto &b) { return a.first.cosine < b.first.cosine; });
  return is_buried ? std::nullopt : std::optional(caps);
}

/// @param balls Their radii include the probe's.
AtomPatches patches_of_atom(const std::vector<AtomBall> &balls, const BoundsTree &tree,
                            const std::size_t i, const double probe) {
  const auto neighbors = caps_on(balls, tree, i);
  if (!neighbors)
    return {};
  std::vector<SphereCap> caps(neighbors->size());
  std::transform(neighbors->begin(), neighbors->end(), caps.begin(),
                 [](const auto &entry) { return entry.first; });
  const std::vector<FreeArc> arcs = free_arcs(caps);
  const AtomBall &own = balls[i];
  AtomPatches result;
  result.patches.push_back(
      std::make_unique<SpherePatch>(AtomBall{own.center, own.radius - probe}, caps, arcs));

  for (const FreeArc &arc : arcs) {
    const auto &[cap, j] = (*neighbors)[arc.cap];
    const CapRim rim(cap);
    const auto toward = [&](const std::size_t atom, const Vec3 &from) {
      return (1 / balls[atom].radius) * (balls[atom].center - from);
    };
    const Vec3 start = own.center + own.radius * rim.at(arc.angles[0]);
    const double turn =
        probe > 0 ? 0 : std::acos(std::clamp(dot(toward(i, start), toward(j, start)), -1., 1.));
    if (!result.corner || M_PI + turn > result.corner->angle)
      result.corner = Corner{start + probe * toward(i, start), M_PI + turn};
    if (j < i || probe == 0)
      continue;

    const Vec3 center = own.center + own.radius * rim.center;
    const double sine = norm(rim.u);
    const auto theta = [&, axis = cap.axis](const std::size_t atom) {
      return std::atan2(dot(balls[atom].center - center, axis), own.radius * sine);
    };
    result.patches.push_back(
        std::make_unique<SaddlePatch>(Saddle{center,
                                             cap.axis,
                                             {(1 / sine) * rim.u, (1 / sine) * rim.v},
                                             own.radius * sine,
                                             probe,
                                             arc.angles,
                                             {theta(i), theta(j)}}));
    for (unsigned int end = 0; end < 2; ++end)
      if (const std::optional<std::size_t> third = arc.ending_caps[end];
          third && (*neighbors)[*third].second > j) {
        const Vec3 seat = own.center + own.radius * rim.at(arc.angles[end]);
        result.seats.push_back(
            {seat, {toward(i, seat), toward(j, seat), toward((*neighbors)[*third].second, seat)}});
      }
  }
  return result;
}

/// The triangle between the contacts, less what the probe covers from other seats (Quan and Stamm,
/// 2016).
std::unique_ptr<SurfacePatch> concave_patch(const ProbeSeat &seat, const PointTree &seats,
                                            const double probe) {
  std::vector<SphereCap> caps;
  for (unsigned int k = 0; k < 3; ++k) {
    const Vec3 normal = cross(seat.contacts[k], seat.contacts[(k + 1) % 3]);
    caps.push_back(
        {-std::copysign(1 / norm(normal), dot(normal, seat.contacts[(k + 2) % 3])) * normal, 0});
  }

  for (const auto &[other, square] : seats.within(seat.center, 2 * probe))
    if (square > 0)
      caps.push_back({(1 / std::sqrt(square)) * (seats.points[other] - seat.center),
                      std::sqrt(square) / (2 * probe)});
  const std::vector<FreeArc> arcs = free_arcs(caps);
  return std::make_unique<SpherePatch>(AtomBall{seat.center, -probe}, std::move(caps), arcs);
}

} // namespace

RolledSurface::RolledSurface(std::vector<AtomBall> balls, const double probe) {
  for (std::size_t i = 0; i < balls.size(); ++i)
    balls[i].radius =
        probe +
        balls[i].radius *
            (1 + radius_jitter * std::fmod(M_SQRT2 * static_cast<double>(i * i % 9973 + i), 1));
  const BoundsTree tree(balls.size(), [&](const std::size_t i) {
    return Box{balls[i].center, balls[i].center}.widened(balls[i].radius);
  });
  std::vector<AtomPatches> by_atom(balls.size());
  parallel_for(balls.size(), patches_per_task, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      by_atom[i] = patches_of_atom(balls, tree, i, probe);
  });

  std::vector<ProbeSeat> seats;
  for (AtomPatches &of_atom : by_atom) {
    std::move(of_atom.patches.begin(), of_atom.patches.end(), std::back_inserter(patches));
    seats.insert(seats.end(), of_atom.seats.begin(), of_atom.seats.end());
    if (of_atom.corner && (corners.empty() || of_atom.corner->angle > corners[0].angle))
      corners = {*of_atom.corner};
  }
  if (!seats.empty()) {
    std::vector<Vec3> centers(seats.size());
    std::transform(seats.begin(), seats.end(), centers.begin(), std::mem_fn(&ProbeSeat::center));
    const PointTree seat_tree(centers);
    const std::size_t first = patches.size();
    patches.resize(first + seats.size());
    parallel_for(seats.size(), patches_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   for (std::size_t k = begin; k < end; ++k)
                     patches[first + k] = concave_patch(seats[k], seat_tree, probe);
                 });
  }
  patches.erase(std::remove_if(patches.begin(), patches.end(),
                               [](const std::unique_ptr<SurfacePatch> &patch) {
                                 return patch->panels.empty();
                               }),
                patches.end());
}

} // namespace ibim::internal
