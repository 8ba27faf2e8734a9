#include "geometry/faces/trimming/segments.h"

#include <algorithm>
#include <cmath>

namespace ibim::internal {
namespace {

/// How far along an interval it is probed.
constexpr double probe_share = 0.47;

/// No two roots that are further apart than this are taken for one, however flat their cuts.
constexpr double farthest_same_root = 1e-8;

/// Two roots are one if they are within so many times their errors.
constexpr double same_root_in_errors = 32;

std::vector<Crossing> all_crossings(const PlaneRegion &region, const std::vector<Series> &lines,
                                    const std::vector<unsigned int> &active) {
  std::vector<Crossing> all;
  for (const unsigned int k : active)
    for (const auto &[v, is_rising] : lines[k].roots(region.cuts[k].zero))
      all.push_back({v, k, is_rising, region.cuts[k].noise / std::abs(lines[k](v)[1])});
  std::sort(all.begin(), all.end(), [](const Crossing &a, const Crossing &b) { return a.v < b.v; });
  return all;
}

/// A line's value where it is clear of zero, for one that does not change sign.
double clear_value(const Series &line) {
  const double first = line(-probe_share)[0];
  const double second = line(probe_share * probe_share)[0];
  return std::abs(first) > std::abs(second) ? first : second;
}

} // namespace

std::vector<Segment> segments_between(const PlaneRegion &region, const double first_u,
                                      const double last_u) {
  const double u = first_u + probe_share * (last_u - first_u);
  const std::vector<unsigned int> active = region.set.variables();
  std::vector<Series> lines(region.cuts.size());
  std::vector<bool> is_negative(lines.size());
  for (const unsigned int k : active) {
    lines[k] = region.cuts[k].along_v(u);
    is_negative[k] = clear_value(lines[k]) < 0;
  }
  const std::vector<Crossing> all = all_crossings(region, lines, active);
  for (auto found = all.rbegin(); found != all.rend(); ++found)
    is_negative[found->cut.value_or(0)] = found->is_rising;

  std::vector<Segment> segments;
  const Crossing top{1, {}, true};
  bool is_in = region.set.holds(is_negative);
  if (is_in)
    segments.push_back({u, {-1, {}, true}, top});
  for (std::size_t i = 0; i < all.size();) {
    // Cuts that coincide are crossed at once, and the first of them stands for all.
    Crossing crossing = all[i];
    do {
      const Crossing &next = all[i];
      is_negative[next.cut.value_or(0)] = !next.is_rising;
      crossing = next.cut < crossing.cut ? next : crossing;
    } while (
        ++i < all.size() &&
        all[i].v - all[i - 1].v <=
            std::min(same_root_in_errors * (all[i].error + all[i - 1].error), farthest_same_root));
    if (region.set.holds(is_negative) == is_in)
      continue;
    is_in = !is_in;
    if (is_in)
      segments.push_back({u, crossing, top});
    else
      segments.back().upper = crossing;
  }
  return segments;
}

} // namespace ibim::internal
