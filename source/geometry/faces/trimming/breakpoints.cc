#include "geometry/faces/trimming/breakpoints.h"

#include <algorithm>
#include <cmath>

namespace ibim::internal {
namespace {

/// Where two curves touch, rounding moves the place by about this much. What lies between them
/// there is of the size of its cube.
constexpr double least_half_side = 1e-7;

/// The squares that may hold one such place are within this of each other.
constexpr double cluster_width = 8 * least_half_side;

/// Strips that are thinner than this share of the square are rounding's.
constexpr double least_strip_width = 1e-13;

/// Isolated points take some hundreds of squares each.
constexpr std::size_t max_squares = 8'000;

/// Newton's method takes about five where it converges well.
constexpr int max_newton_steps = 20;

/// A crossing on a square's side must not fall between two squares, so each takes those this far
/// out, in half sides.
constexpr double square_overlap = 1.01;

/// Beyond this, a series says nothing of its function.
constexpr double farthest_turning_point = 1.5;

/// Two curves are one if they are within this many times their noise of each other.
constexpr double coincidence_in_noises = 100;

/// From a square's centre, Newton's method may overshoot to so many half sides and still return.
constexpr double newton_reach = 3;

/// A series has a slope all over a square if that at the centre is this many times the most that
/// its bend can change it.
constexpr double slope_over_change = 4;

/// From within a square in which it has a slope, so many steps reach a series' zero to rounding.
constexpr int n_projection_steps = 8;

using SeriesJet = SurfaceSeries::Jet;

struct Square {
  bool holds(const double at_u, const double at_v) const {
    return std::abs(at_u - u) <= r && std::abs(at_v - v) <= r;
  }

  double u;
  double v;
  double r; ///< Half its side.
};

double slope_of(const SeriesJet &f) {
  return std::abs(f.by_u) + std::abs(f.by_v);
}

/// Whether a function with this jet at the centre and this bend has no zero in the square.
bool keeps_sign(const SeriesJet &f, const double bend, const double r) {
  return std::abs(f.value) > slope_of(f) * r + bend * r * r / 2;
}

/// Moves a point to where two series vanish, by Newton's method. Returns whether it gets there
/// without leaving `bounds`.
bool converge(const SurfaceSeries &f, const SurfaceSeries &g, const Square &bounds, double &u,
              double &v) {
  for (int step = 0; step < max_newton_steps && bounds.holds(u, v); ++step) {
    const SeriesJet a = f(u, v);
    const SeriesJet b = g(u, v);
    const double determinant = a.by_u * b.by_v - a.by_v * b.by_u;
    u -= (a.value * b.by_v - b.value * a.by_v) / determinant;
    v -= (b.value * a.by_u - a.value * b.by_u) / determinant;
    if (std::abs(a.value) <= f.zero && std::abs(b.value) <= g.zero)
      return bounds.holds(u, v);
  }
  return false;
}

/// Finds where the zero sets of two series meet.
struct CutMeeting {
  /// Returns whether it is sure to have found all in the square.
  bool add_places(const Square &square, std::vector<Breakpoint> &places) const {
    const SeriesJet a = f(square.u, square.v);
    const SeriesJet b = g(square.u, square.v);
    const double r = square.r;
    if (keeps_sign(a, f.bend, r) || keeps_sign(b, g.bend, r))
      return true;

    // If the Jacobian hardly changes around the square, Newton's method finds the one place there
    // is.
    const double change =
        2 * r * (f.bend * slope_of(b) + g.bend * slope_of(a) + 2 * r * f.bend * g.bend);
    if (std::abs(a.by_u * b.by_v - a.by_v * b.by_u) >
        2 * change + f.noise * slope_of(b) + g.noise * slope_of(a)) {
      double u = square.u;
      double v = square.v;
      if (converge(f, g, {u, v, newton_reach * r}, u, v) &&
          Square{square.u, square.v, square_overlap * r}.holds(u, v))
        places.push_back({u, v, true});
      return true;
    }

    // They are nearly parallel. Their difference then has next to no slope, and so a sharp bound.
    const double ratio = (a.by_u * b.by_u + a.by_v * b.by_v) / (b.by_u * b.by_u + b.by_v * b.by_v);
    const SeriesJet difference{a.value - ratio * b.value, a.by_u - ratio * b.by_u,
                               a.by_v - ratio * b.by_v};
    return keeps_sign(difference, f.bend_of_difference(ratio, g), r) ||
           (slope_of(a) > slope_over_change * f.bend * r && coincide(square));
  }

  /// Whether g vanishes at three points of the zero set of f, which has a slope all over the
  /// square.
  bool coincide(const Square &square) const {

    const SeriesJet center = f(square.u, square.v);
    for (const double along : {-1., 0., 1.}) {
      double u = square.u + along * square.r * center.by_v / slope_of(center);
      double v = square.v - along * square.r * center.by_u / slope_of(center);
      for (int step = 0; step < n_projection_steps; ++step) {
        const SeriesJet a = f(u, v);
        const double length = a.value / (a.by_u * a.by_u + a.by_v * a.by_v);
        u -= length * a.by_u;
        v -= length * a.by_v;
      }
      const SeriesJet b = g(u, v);
      if (!(std::abs(b.value) <=
            coincidence_in_noises * (g.noise + f.noise * slope_of(b) / slope_of(center))))
        return false;
    }
    return true;
  }

  const SurfaceSeries &f;
  const SurfaceSeries &g;
};

/// A quadtree over the squares in which the region's boundary may be.
class BreakpointSearch {
public:
  explicit BreakpointSearch(const PlaneRegion &region) : cuts(region.cuts) {
    for (const SurfaceSeries &cut : cuts)
      slopes.push_back(cut.by_v());
    std::vector<Pair> pairs;
    for (const unsigned int j : region.set.variables())
      for (const unsigned int k : region.set.variables())
        // Lines along one axis neither turn nor cross each other.
        if (j <= k && (cuts[j].depends_on_u() || cuts[k].depends_on_u()) &&
            (cuts[j].depends_on_v() || cuts[k].depends_on_v()))
          pairs.push_back({j, k});
    visit({0, 0, 1}, region.set, pairs);
  }

  std::vector<Breakpoint> breakpoints;
  std::size_t n_squares = 0;

private:
  /// Two cuts that may cross, or one twice that may turn back.
  using Pair = std::array<unsigned int, 2>;

  void visit(const Square &square, const Boolean &set, const std::vector<Pair> &pairs) {
    if (++n_squares > max_squares)
      return;
    std::vector<std::optional<bool>> is_negative(cuts.size());
    for (const unsigned int k : set.variables())
      if (const SeriesJet f = cuts[k](square.u, square.v); keeps_sign(f, cuts[k].bend, square.r))
        is_negative[k] = f.value < 0;
    const Boolean here = set.given([&](const unsigned int k) { return is_negative[k]; });
    const std::vector<unsigned int> active = here.variables();

    std::vector<Pair> open;
    for (const auto &[j, k] : pairs)
      if (std::binary_search(active.begin(), active.end(), j) &&
          std::binary_search(active.begin(), active.end(), k) &&
          !CutMeeting{cuts[j], j == k ? slopes[k] : cuts[k]}.add_places(square, breakpoints)) {
        if (square.r > least_half_side)
          open.push_back({j, k});
        else
          breakpoints.push_back({square.u, square.v, false});
      }
    const double r = square.r / 2;
    for (unsigned int child = 0; child < 4 && !open.empty(); ++child)
      visit({square.u + (child % 2 == 0 ? -r : r), square.v + (child < 2 ? -r : r), r}, here, open);
  }

  const std::vector<SurfaceSeries> &cuts;
  std::vector<SurfaceSeries> slopes;
};

} // namespace

std::optional<std::vector<Breakpoint>> find_breakpoints(const PlaneRegion &region) {
  BreakpointSearch search(region);
  if (search.n_squares > max_squares)
    return {};
  for (const unsigned int k : region.set.variables())
    for (const double v : {-1., 1.})
      for (const Series::Root &root : region.cuts[k].along_u(v).roots(region.cuts[k].zero))
        search.breakpoints.push_back({root.x, v, true});
  return std::move(search.breakpoints);
}

std::vector<double> distinct_breaks(std::vector<Breakpoint> breakpoints) {
  breakpoints.insert(breakpoints.end(), {{-1, 0, true}, {1, 0, true}});
  std::sort(breakpoints.begin(), breakpoints.end(),
            [](const Breakpoint &a, const Breakpoint &b) { return a.u < b.u; });
  std::vector<double> breaks{-1};
  const auto add = [&](const double u) {
    if (u - breaks.back() > least_strip_width && u < 1 - least_strip_width)
      breaks.push_back(u);
  };
  // A cluster is represented by its exact members, or else by its middle.
  for (auto first = breakpoints.begin(), last = first; first != breakpoints.end(); first = ++last) {
    while (last + 1 != breakpoints.end() && last[1].u - last->u < cluster_width)
      ++last;
    if (std::none_of(first, last + 1, std::mem_fn(&Breakpoint::is_exact)))
      add((first->u + last->u) / 2);
    for (auto member = first; member <= last; ++member)
      if (member->is_exact)
        add(member->u);
  }
  breaks.push_back(1);
  return breaks;
}

std::optional<double> turning_point(const SurfaceSeries &cut, double u, double v) {
  return converge(cut, cut.by_v(), {0, 0, farthest_turning_point}, u, v) ? std::optional(u)
                                                                         : std::nullopt;
}

} // namespace ibim::internal
