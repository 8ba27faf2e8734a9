#include "geometry/faces/trimming/slabs.h"

#include "base/vec3.h"
#include "geometry/faces/trimming/segments.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// A slab's bounds are fitted to this many points. With more than the second number of terms,
/// turning points are looked for.
constexpr std::size_t n_bound_points = 32;
constexpr std::size_t few_bound_terms = 12;

/// A turning point that is further from a slab than its width does not slow its series.
constexpr double turning_reach_in_widths = 1;

/// A slab of this share of the square may be within the error of its breakpoints. If its cuts
/// cannot be followed, they are taken for straight.
constexpr double thin_slab_width = 1e-6;

/// A bound that misses a segment's end by more than this has followed another branch of its cut.
constexpr double wrong_branch_distance = 1e-4;

/// Enough to close in on both ends of a slab.
constexpr unsigned int max_slab_splits = 60;

/// A segment, and the two breakpoints between which it keeps its cuts.
struct Strip {
  double first_u;
  double last_u;
  Segment segment;
  std::size_t rank; ///< Of the segment on its line.
};

/// Strips in a row whose segments are alike, and so are likely to have the same two bounds.
using Sweep = std::vector<Strip>;

std::vector<Sweep> find_sweeps(const PlaneRegion &region, const std::vector<double> &breaks) {
  std::vector<Sweep> sweeps;
  for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
    const std::vector<Segment> segments = segments_between(region, breaks[i], breaks[i + 1]);
    for (std::size_t rank = 0; rank < segments.size(); ++rank) {
      const auto before = std::find_if(sweeps.begin(), sweeps.end(), [&](const Sweep &sweep) {
        return sweep.back().last_u == breaks[i] && sweep.back().segment.is_like(segments[rank]);
      });
      (before == sweeps.end() ? sweeps.emplace_back() : *before)
          .push_back({breaks[i], breaks[i + 1], segments[rank], rank});
    }
  }
  return sweeps;
}

/// The mean over u of values at the Chebyshev points of s. Those near a turning point, where a
/// bound is least certain, stand for next to no width.
double mean_over(const GradedInterval &span, const std::vector<double> &points,
                 const std::vector<double> &values) {
  double sum = 0;
  double total = near_zero;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double weight = std::sqrt(1 - points[i] * points[i]) * span.u_at((points[i] + 1) / 2)[1];
    sum += weight * values[i];
    total += weight;
  }
  return sum / total;
}

/// Fits the bounds of the slabs that make up a sweep.
class SlabFitter {
public:
  SlabFitter(const PlaneRegion &region, std::vector<Slab> &slabs) : region(region), slabs(slabs) {}

  /// Returns whether it could follow the segments' ends all the way.
  bool add(const Sweep &sweep) {
    const GradedInterval span(sweep.front().first_u, sweep.back().last_u);
    const Segment &known =
        std::max_element(sweep.begin(), sweep.end(), [](const Strip &a, const Strip &b) {
          return a.last_u - a.first_u < b.last_u - b.first_u;
        })->segment;
    std::optional<Slab> slab = fit(span, known);
    if (slab && terms_of(*slab) > few_bound_terms)
      if (std::optional<Slab> turned = fit_with_turns(*slab, known);
          turned && terms_of(*turned) < terms_of(*slab))
        slab = std::move(turned);

    if (slab && terms_of(*slab) + spare_terms <= n_bound_points && passes_through(*slab, sweep))
      slabs.push_back(std::move(*slab));
    else if (const double width = span.last - span.first;
             width < thin_slab_width && sweep.size() == 1)
      slabs.push_back(
          {span, Series({known.lower.v}), Series({known.upper.v}),
           slab ? slab->lower.tail() + slab->upper.tail() + change_in(*slab) : std::sqrt(width)});
    else
      return ++n_splits < max_slab_splits && add_halves(sweep);
    return true;
  }

private:
  static std::size_t terms_of(const Slab &slab) {
    return std::max(slab.lower.size(), slab.upper.size());
  }

  static double change_in(const Slab &slab) {
    const std::array<double, 2> first = slab.bounds_at(0);
    const std::array<double, 2> last = slab.bounds_at(1);
    return std::abs(last[0] - first[0]) + std::abs(last[1] - first[1]);
  }

  static bool passes_through(const Slab &slab, const Sweep &sweep) {
    return sweep.size() == 1 || std::all_of(sweep.begin(), sweep.end(), [&](const Strip &strip) {
             const auto [lower, upper] = slab.bounds_at(slab.span.s_at(strip.segment.u));
             return std::abs(lower - strip.segment.lower.v) +
                        std::abs(upper - strip.segment.upper.v) <
                    wrong_branch_distance;
           });
  }

  /// Parts it at the breakpoint that is nearest to its middle, or if it has none at that.
  bool add_halves(const Sweep &sweep) {
    const double middle = (sweep.front().first_u + sweep.back().last_u) / 2;
    if (sweep.size() == 1)
      return add_part(sweep[0], sweep[0].first_u, middle) &&
             add_part(sweep[0], middle, sweep[0].last_u);
    const auto second =
        std::min_element(sweep.begin() + 1, sweep.end(), [&](const Strip &a, const Strip &b) {
          return std::abs(a.first_u - middle) < std::abs(b.first_u - middle);
        });
    return add({sweep.begin(), second}) && add({second, sweep.end()});
  }

  bool add_part(const Strip &strip, const double first_u, const double last_u) {
    const std::vector<Segment> segments = segments_between(region, first_u, last_u);
    return strip.rank < segments.size() &&
           add({Strip{first_u, last_u, segments[strip.rank], strip.rank}});
  }

  /// With the span quadratic about the places where the bounds turn back, if any is near.
  std::optional<Slab> fit_with_turns(const Slab &plain, const Segment &known) const {
    const double width = plain.span.last - plain.span.first;
    std::array<std::optional<double>, 2> turns;
    for (unsigned int end = 0; end < 2; ++end) {
      const double u = end == 0 ? plain.span.first : plain.span.last;
      const double outwards = end == 0 ? -1 : 1;
      double nearest = turning_reach_in_widths * width;
      for (unsigned int k = 0; k < 2; ++k)
        if (const std::optional<unsigned int> cut = (k == 0 ? known.lower : known.upper).cut)
          if (const std::optional<double> turn =
                  turning_point(region.cuts[*cut], u, plain.bounds_at(end)[k]))
            if (const double distance = outwards * (*turn - u);
                distance < nearest && distance > -std::min(thin_slab_width, width / 2)) {
              nearest = distance;
              turns[end] = u + outwards * std::max(distance, 0.);
            }
    }
    return turns[0] || turns[1]
               ? fit({plain.span.first, plain.span.last, turns[0], turns[1]}, known)
               : std::nullopt;
  }

  std::optional<Slab> fit(const GradedInterval &span, const Segment &known) const {
    Slab slab{span, {}, {}};
    if (fit(slab, known.lower, known.u, slab.lower) && fit(slab, known.upper, known.u, slab.upper))
      return slab;
    return {};
  }

  /// The crossing like `near` that is nearest to it on the line at u, and the cut's slope there.
  static std::optional<std::array<double, 2>> follow(const SurfaceSeries &cut, const Crossing &near,
                                                     const double u) {
    const Series line = cut.along_v(u);
    std::optional<double> best;
    const auto consider = [&](const double v) {
      best = best && std::abs(*best - near.v) < std::abs(v - near.v) ? best : v;
    };
    for (const auto &[v, is_rising] : line.roots(0))
      if (is_rising == near.is_rising)
        consider(v);
    // Where it touches a side of the square, rounding may put it beyond.
    if (const double side = std::copysign(1., near.v); !best && std::abs(line(side)[0]) <= cut.zero)
      consider(side);
    return best ? std::optional(std::array{*best, std::abs(line(*best)[1])}) : std::nullopt;
  }

  bool fit(Slab &slab, const Crossing &known, const double known_u, Series &bound) const {
    if (!known.cut || !region.cuts[*known.cut].depends_on_u()) {
      bound = Series({known.v});
      slab.uncertainty += known.error;
      return true;
    }
    const SurfaceSeries &cut = region.cuts[*known.cut];
    static const std::vector<double> points = chebyshev_points(n_bound_points);
    std::vector<double> us(points.size());
    std::transform(points.begin(), points.end(), us.begin(),
                   [&](const double x) { return slab.span.u_at((x + 1) / 2)[0]; });

    // Outwards from where it is known, so that it keeps to one branch of the cut.
    const std::ptrdiff_t start =
        std::count_if(us.begin(), us.end(), [&](const double u) { return u > known_u; });
    std::vector<double> values(us.size());
    std::vector<double> errors(us.size());
    for (const std::ptrdiff_t step : {-1, 1}) {
      Crossing last = known;
      for (std::ptrdiff_t i = step < 0 ? start - 1 : start;
           i >= 0 && i < static_cast<std::ptrdiff_t>(us.size()); i += step) {
        const auto found = follow(cut, last, us[i]);
        if (!found)
          return false;
        values[i] = last.v = (*found)[0];
        errors[i] = cut.noise / (*found)[1] + epsilon;
      }
    }
    // A thin slab may have rough bounds, since it is their area that counts.
    const double noise =
        std::max(std::accumulate(errors.begin(), errors.end(), 0.) / n_bound_points,
                 epsilon / (slab.span.last - slab.span.first));
    bound = Series::through(values, noise);
    // The mean of T_k is about 1 / k^2, so the terms that are left out hardly change the area.
    slab.uncertainty += mean_over(slab.span, points, errors) + noise / std::pow(bound.size(), 2);
    return true;
  }

  const PlaneRegion &region;
  std::vector<Slab> &slabs;
  unsigned int n_splits = 0;
};

} // namespace

GradedInterval::GradedInterval(const double first, const double last,
                               const std::optional<double> turn_before,
                               const std::optional<double> turn_after)
    : first(first), last(last), turn_before(turn_before), turn_after(turn_after),
      first_parameter(parameter_at(first)), last_parameter(parameter_at(last)) {}

double GradedInterval::parameter_at(const double u) const {
  if (turn_before && turn_after)
    return std::atan2(std::sqrt(u - *turn_before), std::sqrt(*turn_after - u));
  return turn_before ? std::sqrt(u - *turn_before) : turn_after ? -std::sqrt(*turn_after - u) : u;
}

std::array<double, 2> GradedInterval::u_at(const double s) const {
  const double range = last_parameter - first_parameter;
  const double p = first_parameter + s * range;
  if (turn_before && turn_after) {
    const double width = *turn_after - *turn_before;
    const double sine = std::sin(p);
    return {*turn_before + width * sine * sine, width * std::sin(2 * p) * range};
  }
  if (turn_before)
    return {*turn_before + p * p, 2 * p * range};
  if (turn_after)
    return {*turn_after - p * p, -2 * p * range};
  return {p, range};
}

double GradedInterval::s_at(const double u) const {
  return last > first ? (parameter_at(std::clamp(u, first, last)) - first_parameter) /
                            (last_parameter - first_parameter)
                      : 0;
}

std::optional<std::vector<Slab>> find_slabs(const PlaneRegion &region,
                                            const std::vector<Breakpoint> &breakpoints) {
  std::vector<Slab> slabs;
  for (const Sweep &sweep : find_sweeps(region, distinct_breaks(breakpoints)))
    if (!SlabFitter(region, slabs).add(sweep))
      return {};
  return slabs;
}

std::vector<Slab> find_intervals(const PlaneRegion &region) {
  std::vector<Slab> slabs;
  for (const Segment &segment : segments_between(region, 0, 0))
    slabs.push_back({{},
                     Series({segment.lower.v}),
                     Series({segment.upper.v}),
                     segment.lower.error + segment.upper.error});
  return slabs;
}

} // namespace ibim::internal
