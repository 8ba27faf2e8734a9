#include "geometry/faces/slabs.h"

#include "base/vec3.h"

namespace ibim::internal {
namespace {

/// Slabs and segments that are thinner than this share of the square are rounding's.
constexpr double least_width = 1e-12;

/// Roots this close together are those of cuts that coincide, and the first cut stands for all.
constexpr double same_root_distance = 1e-10;

/// A slab's bounds are fitted to this many points, and have converged if they need two fewer terms.
constexpr std::size_t n_bound_points = 24;

/// Where in a slab to see how the lines cross it. The middle may be a point of symmetry.
constexpr double probe_share = 0.47;

/// A line's crossing of a cut.
struct Crossing {
  double v;
  unsigned int cut;
  bool is_rising;

  bool is_like(const Crossing &other) const {
    return cut == other.cut && is_rising == other.is_rising;
  }
};

/// A part of a line along v that is in the region.
struct Segment {
  double u;
  Crossing lower;
  Crossing upper;

  bool is_like(const Segment &other) const {
    return lower.is_like(other.lower) && upper.is_like(other.upper);
  }
};

std::vector<Crossing> crossings_of(const std::vector<Series> &lines,
                                   const std::vector<unsigned int> &active) {
  std::vector<Crossing> all;
  for (const unsigned int k : active)
    for (const double v : lines[k].roots())
      all.push_back({v, k, lines[k](v)[1] > 0});
  std::sort(all.begin(), all.end(), [](const Crossing &a, const Crossing &b) { return a.v < b.v; });
  std::vector<Crossing> distinct;
  for (const Crossing &crossing : all)
    if (distinct.empty() || crossing.v - distinct.back().v > same_root_distance)
      distinct.push_back(crossing);
    else if (crossing.cut < distinct.back().cut)
      distinct.back() = crossing;
  return distinct;
}

/// None if the region reaches an end of the line.
std::optional<std::vector<Segment>> segments_at(const PlaneRegion &region, const double u) {
  const std::vector<unsigned int> active = region.set.variables();
  std::vector<Series> lines(region.cuts.size());
  for (const unsigned int k : active)
    lines[k] = region.cuts[k].along_v(u);
  const std::vector<Crossing> crossings = crossings_of(lines, active);

  std::vector<Segment> segments;
  std::vector<bool> is_negative(lines.size());
  bool was_in = false;
  for (std::size_t i = 0; i <= crossings.size(); ++i) {
    const double low = i == 0 ? -1 : crossings[i - 1].v;
    const double high = i == crossings.size() ? 1 : crossings[i].v;
    for (const unsigned int k : active)
      is_negative[k] = lines[k](low + probe_share * (high - low))[0] < 0;
    const bool is_in = region.set.holds(is_negative);
    if (is_in && (i == 0 || i == crossings.size()))
      return {};
    if (is_in && !was_in)
      segments.push_back({u, crossings[i - 1], crossings[i]});
    else if (is_in)
      segments.back().upper = crossings[i];
    was_in = is_in;
  }
  return segments;
}

/// Fits the bounds of the slabs that one segment sweeps out.
class SlabFitter {
public:
  SlabFitter(const PlaneRegion &region, std::vector<Slab> &slabs) : region(region), slabs(slabs) {}

  /// Returns whether it could follow the segment's ends all the way.
  bool add(const Segment &segment, const double first_u, const double last_u) {
    if (last_u - first_u < least_width)
      return true;
    for (const unsigned int turns : {0, 1, 2, 3}) {
      Slab slab;
      slab.first_u = first_u;
      slab.last_u = last_u;
      slab.turns_at_first = (turns & 1) != 0;
      slab.turns_at_last = (turns & 2) != 0;
      if (fit(slab, segment.lower, segment.u, slab.lower) &&
          fit(slab, segment.upper, segment.u, slab.upper)) {
        slabs.push_back(std::move(slab));
        return true;
      }
    }
    const double middle = (first_u + last_u) / 2;
    return ++n_splits < max_splits && add(segment, first_u, middle) && add(segment, middle, last_u);
  }

private:
  /// Enough to close in on both ends of a slab, down to its least width.
  static constexpr unsigned int max_splits = 100;

  /// The crossing like `near` that is nearest to it on the line at u, and the cut's slope there.
  std::optional<std::array<double, 2>> follow(const Crossing &near, const double u) const {
    const Series line = region.cuts[near.cut].along_v(u);
    std::optional<std::array<double, 2>> best;
    for (const double v : line.roots())
      if (const double slope = line(v)[1];
          (slope > 0) == near.is_rising &&
          (!best || std::abs(v - near.v) < std::abs((*best)[0] - near.v)))
        best = {v, std::abs(slope)};
    return best;
  }

  bool fit(Slab &slab, const Crossing &known, const double known_u, Series &bound) const {
    static const std::vector<double> points = chebyshev_points(n_bound_points);
    std::vector<double> us(points.size());
    std::transform(points.begin(), points.end(), us.begin(),
                   [&](const double x) { return slab.u_at((x + 1) / 2)[0]; });

    // Outwards from where it is known, so that it keeps to one branch of the cut.
    const std::ptrdiff_t start =
        std::count_if(us.begin(), us.end(), [&](const double u) { return u > known_u; });
    std::vector<double> values(us.size());
    double noise = 0;
    for (const std::ptrdiff_t step : {-1, 1}) {
      Crossing last = known;
      for (std::ptrdiff_t i = step < 0 ? start - 1 : start;
           i >= 0 && i < static_cast<std::ptrdiff_t>(us.size()); i += step) {
        const auto found = follow(last, us[i]);
        if (!found)
          return false;
        values[i] = last.v = (*found)[0];
        noise +=
            (region.cuts[known.cut].noise / (*found)[1] + epsilon) / static_cast<double>(us.size());
      }
    }
    // A thin slab may have rough bounds, since it is their area that counts.
    noise = std::max(noise, epsilon / (slab.last_u - slab.first_u));
    bound = Series::through(values, noise);
    slab.uncertainty = std::max(slab.uncertainty, noise);
    return bound.size() + 2 <= n_bound_points;
  }

  const PlaneRegion &region;
  std::vector<Slab> &slabs;
  unsigned int n_splits = 0;
};

/// A segment, and the values of u between which it keeps its two cuts.
struct Sweep {
  Segment segment;
  double first_u;
  double last_u;
  bool may_go_on;
};

/// Lengthens the sweeps that the segments between two breakpoints continue, and starts the others.
void add_sweeps(const std::vector<Segment> &segments, const double first_u, const double last_u,
                std::vector<Sweep> &sweeps) {
  std::vector<Sweep *> last;
  sweeps.reserve(sweeps.size() + segments.size());
  for (Sweep &sweep : sweeps)
    if (std::exchange(sweep.may_go_on, false))
      last.push_back(&sweep);
  for (const Segment &segment : segments) {
    const auto is_like = [&](const Segment &other) { return other.is_like(segment); };
    const bool is_unique = std::count_if(segments.begin(), segments.end(), is_like) == 1;
    const auto before = std::find_if(last.begin(), last.end(),
                                     [&](const Sweep *sweep) { return is_like(sweep->segment); });
    if (is_unique && before != last.end()) {
      (*before)->last_u = last_u;
      (*before)->may_go_on = true;
    } else
      sweeps.push_back({segment, first_u, last_u, is_unique});
  }
}

std::optional<std::vector<Sweep>> find_sweeps(const PlaneRegion &region,
                                              const std::vector<Breakpoint> &breakpoints) {
  std::vector<Sweep> sweeps;
  double first_u = -1;
  for (std::size_t i = 0; i <= breakpoints.size(); ++i) {
    const double last_u = i == breakpoints.size() ? 1 : std::min(breakpoints[i].u, 1.);
    if (last_u - first_u > least_width) {
      const auto segments = segments_at(region, first_u + probe_share * (last_u - first_u));
      if (!segments || (!segments->empty() && (first_u == -1 || last_u == 1)))
        return {};
      add_sweeps(*segments, first_u, last_u, sweeps);
      first_u = last_u;
    }
    for (Sweep &sweep : sweeps)
      if (const auto cut = i < breakpoints.size() ? breakpoints[i].turning_cut : std::nullopt;
          cut == sweep.segment.lower.cut || cut == sweep.segment.upper.cut)
        sweep.may_go_on = false;
  }
  return sweeps;
}

std::optional<std::vector<Slab>> intervals_of(const PlaneRegion &region) {
  const auto segments = segments_at(region, 0);
  if (!segments)
    return {};
  std::vector<Slab> slabs;
  for (const Segment &segment : *segments) {
    Slab &slab = slabs.emplace_back();
    slab.lower = Series({segment.lower.v});
    slab.upper = Series({segment.upper.v});
    for (const Crossing &end : {segment.lower, segment.upper})
      slab.uncertainty +=
          region.cuts[end.cut].noise / std::abs(region.cuts[end.cut](0, end.v).by_v);
  }
  return slabs;
}

} // namespace

std::array<double, 2> Slab::u_at(const double s) const {
  const double width = last_u - first_u;
  if (turns_at_first && turns_at_last)
    return {first_u + width * (1 - std::cos(M_PI * s)) / 2, width * M_PI_2 * std::sin(M_PI * s)};
  if (turns_at_first)
    return {first_u + width * s * s, 2 * width * s};
  if (turns_at_last)
    return {last_u - width * (1 - s) * (1 - s), 2 * width * (1 - s)};
  return {first_u + width * s, width};
}

double Slab::s_at(const double u) const {
  const double share =
      last_u > first_u ? std::clamp((u - first_u) / (last_u - first_u), 0., 1.) : 0;
  if (turns_at_first && turns_at_last)
    return std::acos(1 - 2 * share) / M_PI;
  return turns_at_first ? std::sqrt(share) : turns_at_last ? 1 - std::sqrt(1 - share) : share;
}

std::optional<std::vector<Slab>> find_slabs(const PlaneRegion &region, const bool is_curve) {
  if (is_curve)
    return intervals_of(region);
  const auto breakpoints = find_breakpoints(region);
  const auto sweeps = breakpoints ? find_sweeps(region, *breakpoints) : std::nullopt;
  if (!sweeps)
    return {};
  std::vector<Slab> slabs;
  for (const Sweep &sweep : *sweeps)
    if (!SlabFitter(region, slabs).add(sweep.segment, sweep.first_u, sweep.last_u))
      return {};
  return slabs;
}

} // namespace ibim::internal
