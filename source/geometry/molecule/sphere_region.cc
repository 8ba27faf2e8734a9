#include "geometry/molecule/sphere_region.h"

#include <map>
#include <utility>

namespace ibim::internal {
namespace {

/// Along no axis or diagonal, so that no symmetric molecule has an edge on its planes.
constexpr Vec3 skew_direction{{0.36, 0.48, 0.8}};

/// A region is projected whole if its border is within the angle of this cosine from its middle.
constexpr double least_projected_cosine = 0.45;

/// A slab that is narrower than this, in the projection, is rounding.
constexpr double least_slab_width = 1e-12;

/// A piece that folds over is halved at most so often.
constexpr unsigned int most_unfoldings = 12;

Vec3 unit_along(const Vec3 &vector) {
  return (1 / norm(vector)) * vector;
}

/// Where `offset + a cos(angle) + b sin(angle)` is positive: the middle of that, and half its
/// length.
std::array<double, 2> positive_range(const double offset, const double a, const double b) {
  const double amplitude = std::sqrt(a * a + b * b);
  if (std::abs(offset) >= amplitude)
    return {0, offset > 0 ? M_PI : 0};
  return {std::atan2(b, a), std::acos(-offset / amplitude)};
}

/// The angle, give or take whole turns, that is in the turn from `start` on.
double turned_past(const double angle, const double start) {
  return angle - 2 * M_PI * std::floor((angle - start) / (2 * M_PI));
}

/// Takes away from some arcs what another cap covers. That gives a whole rim two ends.
void cover_arcs(std::vector<FreeArc> &arcs, const std::size_t other, const double middle,
                const double half) {
  for (const FreeArc &arc : std::exchange(arcs, {})) {
    const auto [first, last] = arc.angles;
    if (!arc.ending_caps[0]) {
      arcs.push_back({arc.cap, {middle + half, middle - half + 2 * M_PI}, {other, other}});
      continue;
    }
    // The gaps of that cap which may meet the arc.
    const double later = turned_past(middle + half, first);
    for (const double begin : {later - 2 * M_PI, later})
      if (const double end = begin + 2 * (M_PI - half);
          std::max(begin, first) < std::min(end, last))
        arcs.push_back({arc.cap,
                        {std::max(begin, first), std::min(end, last)},
                        {begin > first ? other : arc.ending_caps[0],
                         end < last ? other : arc.ending_caps[1]}});
  }
}

/// The trapezoidal decomposition of a region within a hemisphere, in the central projection from
/// its middle.
class RegionSweep {
public:
  RegionSweep(const std::vector<SphereCap> &caps, const std::vector<FreeArc> &arcs,
              const Vec3 &middle)
      : middle(middle), axes(tangents_of(middle)) {
    for (const FreeArc &arc : arcs)
      add_arc(caps[arc.cap], arc.angles);
  }

  void add_pieces(std::vector<RuledPiece> &pieces) const {
    std::vector<double> events;
    for (const Strand &strand : strands)
      events.insert(events.end(), strand.xs.begin(), strand.xs.end());
    std::sort(events.begin(), events.end());

    std::map<Pair, std::array<double, 2>> open;
    for (std::size_t k = 0; k + 1 < events.size(); ++k) {
      if (events[k + 1] - events[k] < least_slab_width)
        continue;
      std::map<Pair, std::array<double, 2>> next;
      for (const Pair &pair : pairs_at((events[k] + events[k + 1]) / 2)) {
        const auto earlier = open.extract(pair);
        next[pair] = {earlier ? earlier.mapped()[0] : events[k], events[k + 1]};
      }
      for (const auto &[pair, xs] : std::exchange(open, std::move(next)))
        add_piece(pair, xs, 0, pieces);
    }
    for (const auto &[pair, xs] : open)
      add_piece(pair, xs, 0, pieces);
  }

private:
  /// A part of an arc along which x rises.
  struct Strand {
    CapRim rim;
    std::array<double, 2> angles;
    std::array<double, 2> xs;
    bool is_lower; ///< Whether the region is above it.
  };

  /// The numbers of a lower strand and an upper one.
  using Pair = std::array<std::size_t, 2>;

  double projected(const Vec3 &point, const unsigned int axis) const {
    return dot(point, axes[axis]) / dot(point, middle);
  }

  void add_arc(const SphereCap &cap, const std::array<double, 2> &angles) {
    const CapRim rim(cap);
    const auto [top, half] =
        positive_range(dot(cross(rim.u, rim.v), axes[1]), dot(cross(rim.center, rim.v), axes[1]),
                       -dot(cross(rim.center, rim.u), axes[1]));
    std::vector<double> ends{angles[0], angles[1]};
    for (const double turning : {top - half, top + half})
      if (const double angle = turned_past(turning, angles[0]);
          half > 0 && half < M_PI && angle < angles[1])
        ends.push_back(angle);
    std::sort(ends.begin(), ends.end());
    for (std::size_t k = 0; k + 1 < ends.size(); ++k) {
      const Vec3 point = rim.at((ends[k] + ends[k + 1]) / 2);
      Strand strand{rim,
                    {ends[k], ends[k + 1]},
                    {projected(rim.at(ends[k]), 0), projected(rim.at(ends[k + 1]), 0)},
                    dot(axes[1] - dot(axes[1], point) * point, cap.axis) < 0};
      if (strand.xs[0] > strand.xs[1]) {
        std::swap(strand.angles[0], strand.angles[1]);
        std::swap(strand.xs[0], strand.xs[1]);
      }
      strands.push_back(strand);
    }
  }

  double angle_at(const Strand &strand, const double x) const {
    for (unsigned int k = 0; k < 2; ++k)
      if (std::abs(x - strand.xs[k]) < least_slab_width)
        return strand.angles[k];
    const Vec3 normal = axes[0] - x * middle;
    const double a = dot(normal, strand.rim.u);
    const double b = dot(normal, strand.rim.v);
    const double half =
        std::acos(std::clamp(-dot(normal, strand.rim.center) / std::hypot(a, b), -1., 1.));
    const double mean = (strand.angles[0] + strand.angles[1]) / 2;
    return turned_past(std::atan2(b, a) + (strand.angles[0] < strand.angles[1] ? -half : half),
                       mean - M_PI);
  }

  std::vector<Pair> pairs_at(const double x) const {
    std::vector<std::pair<double, std::size_t>> crossings;
    for (std::size_t k = 0; k < strands.size(); ++k)
      if (const Strand &strand = strands[k]; strand.xs[0] < x && x < strand.xs[1])
        crossings.emplace_back(projected(strand.rim.at(angle_at(strand, x)), 1), k);
    std::sort(crossings.begin(), crossings.end());
    std::vector<Pair> pairs;
    for (std::size_t k = 0; k + 1 < crossings.size(); ++k)
      if (strands[crossings[k].second].is_lower && !strands[crossings[k + 1].second].is_lower)
        pairs.push_back({crossings[k].second, crossings[k + 1].second});
    return pairs;
  }

  void add_piece(const Pair &pair, const std::array<double, 2> &xs, const unsigned int depth,
                 std::vector<RuledPiece> &pieces) const {
    const auto side = [&](const Strand &strand) {
      return RuledPiece::Side{strand.rim, {angle_at(strand, xs[0]), angle_at(strand, xs[1])}};
    };
    const RuledPiece piece{side(strands[pair[0]]), side(strands[pair[1]])};

    // But for a positive factor the measure is linear in t.
    bool folds = false;
    for (const double s : {1e-3, 0.1, 0.3, 0.5, 0.7, 0.9, 1 - 1e-3})
      folds = folds || std::min(piece.at(s, 0).second, piece.at(s, 1).second) < -epsilon;
    if (!folds || depth == most_unfoldings)
      return pieces.push_back(piece);
    const double half_way = (xs[0] + xs[1]) / 2;
    add_piece(pair, {xs[0], half_way}, depth + 1, pieces);
    add_piece(pair, {half_way, xs[1]}, depth + 1, pieces);
  }

  Vec3 middle;
  std::array<Vec3, 2> axes;
  std::vector<Strand> strands;
};

/// A rim that only the octants cut must keep the corner that it shares with the next patch.
std::vector<FreeArc> split_at_zero(std::vector<FreeArc> arcs) {
  for (std::size_t k = 0, n = arcs.size(); k < n; ++k)
    if (const double zero = turned_past(0, arcs[k].angles[0]);
        zero > arcs[k].angles[0] && zero < arcs[k].angles[1]) {
      arcs.push_back({arcs[k].cap, {zero, arcs[k].angles[1]}, {}});
      arcs[k].angles[1] = zero;
    }
  return arcs;
}

/// If the region is small enough to be projected whole.
std::optional<Vec3> middle_of(const std::vector<SphereCap> &caps,
                              const std::vector<FreeArc> &arcs) {
  constexpr unsigned int n_steps = 8;
  std::vector<Vec3> border;
  Vec3 sum{};
  for (const FreeArc &arc : arcs) {
    const CapRim rim(caps[arc.cap]);
    for (unsigned int k = 0; k <= n_steps; ++k)
      sum = sum + border.emplace_back(
                      rim.at(arc.angles[0] + (arc.angles[1] - arc.angles[0]) * k / n_steps));
  }
  const Vec3 middle = unit_along(sum);
  const bool is_small =
      std::all_of(border.begin(), border.end(),
                  [&](const Vec3 &point) { return dot(point, middle) > least_projected_cosine; }) &&
      std::any_of(caps.begin(), caps.end(),
                  [&](const SphereCap &cap) { return cap.covers(-1 * middle); });
  return is_small ? std::optional(middle) : std::nullopt;
}

} // namespace

CapRim::CapRim(const SphereCap &cap) : center(cap.cosine * cap.axis) {
  const double sine = std::sqrt(1 - cap.cosine * cap.cosine);
  const std::array<Vec3, 2> tangents =
      tangents_of((dot(cap.axis, skew_direction) < 0 ? -1 : 1) * cap.axis);
  u = sine * tangents[0];
  v = sine * tangents[1];
}

std::vector<FreeArc> free_arcs(const std::vector<SphereCap> &caps) {
  std::vector<FreeArc> all;
  for (std::size_t i = 0; i < caps.size(); ++i) {
    const CapRim rim(caps[i]);
    std::vector<FreeArc> arcs{{i, {0, 2 * M_PI}, {}}};
    for (std::size_t j = 0; j < caps.size() && !arcs.empty(); ++j) {
      const Vec3 &axis = caps[j].axis;
      const auto [middle, half] = positive_range(dot(rim.center, axis) - caps[j].cosine,
                                                 dot(rim.u, axis), dot(rim.v, axis));
      if (j != i && half == M_PI)
        arcs.clear();
      else if (j != i && half > 0)
        cover_arcs(arcs, j, middle, half);
    }
    all.insert(all.end(), arcs.begin(), arcs.end());
  }
  return all;
}

std::pair<Vec3, double> RuledPiece::at(const double s, const double t) const {
  const double lower_span = lower.angles[1] - lower.angles[0];
  const double upper_span = upper.angles[1] - upper.angles[0];
  const double a = lower.angles[0] + s * lower_span;
  const double b = upper.angles[0] + s * upper_span;
  const Vec3 start = lower.rim.at(a);
  const Vec3 chord = upper.rim.at(b) - start;
  const Vec3 point = start + t * chord;
  const Vec3 along =
      ((1 - t) * lower_span) * lower.rim.velocity(a) + (t * upper_span) * upper.rim.velocity(b);
  const double scale = 1 / norm(point);
  return {scale * point, dot(point, cross(along, chord)) * scale * scale * scale};
}

std::vector<RuledPiece> ruled_pieces(const std::vector<SphereCap> &caps,
                                     const std::vector<FreeArc> &arcs) {
  std::vector<RuledPiece> pieces;
  if (arcs.empty() && !caps.empty())
    return pieces;
  if (const std::optional<Vec3> middle = arcs.empty() ? std::nullopt : middle_of(caps, arcs)) {
    RegionSweep(caps, arcs, *middle).add_pieces(pieces);
    return pieces;
  }

  // A large region is taken an octant at a time.
  const Vec3 pole = unit_along(skew_direction + Vec3{{0.31, -0.17, 0}});
  const std::array<Vec3, 3> frame{pole, tangents_of(pole)[0], tangents_of(pole)[1]};
  for (unsigned int octant = 0; octant < 8; ++octant) {
    std::vector<SphereCap> all;
    Vec3 middle{};
    for (unsigned int k = 0; k < 3; ++k) {
      all.push_back({((octant >> k & 1) != 0 ? 1 : -1) * frame[k], 0});
      middle = middle - all.back().axis;
    }
    all.insert(all.end(), caps.begin(), caps.end());
    RegionSweep(all, split_at_zero(free_arcs(all)), unit_along(middle)).add_pieces(pieces);
  }
  return pieces;
}

} // namespace ibim::internal
