#include "geometry/cloud/close_sheets.h"

#include "base/median.h"
#include "base/text.h"
#include "geometry/cloud/sheet_pair.h"

#include <queue>
#include <unordered_map>
#include <unordered_set>

namespace ibim::internal {
namespace {

/// The smallest ball that is searched. Each sheet then has four or five points for each unknown.
std::size_t fewest_pair_points(const unsigned int dim) {
  return dim == 3 ? 160 : 40;
}

/// For a wider gap or more noise the ball's points are doubled, up to this many times those of a
/// fit. It is then over twice as wide as the fit, and holds any sheet that the fit's ball meets.
constexpr std::size_t largest_ball_in_fits = 6;

/// Sheets are followed until the gap is this many times the fit's radius, which varies by as much
/// on random points.
constexpr double widest_gap_in_radii = 1.2;

/// The next balls are centred just beyond one, on the further fifth of so many times its points.
constexpr double next_centers_ratio = 1.25;

/// The search ends after so many spots in a row with no two sheets. Noise makes all spots thick.
constexpr unsigned int most_vain_spots = 16;

/// Two sheets must go on for so many balls' worth of points, or for half of the cloud. Chance makes
/// noise look like two in a ball now and then, but not in several.
constexpr std::size_t least_balls_in_zone = 3;

/// Sheets are separated if they are so many deviations apart. One point in a thousand is then
/// nearer to the wrong one.
constexpr double clear_gap_in_deviations = 6;

/// And so many spacings. Narrower gaps come from rounded coordinates, or from two scans of one
/// surface, as often as from two surfaces.
constexpr double clear_gap_in_spacings = 0.7;

/// One in so many of a ball's points, the nearest, would give much the same ball, and are no
/// centres.
constexpr std::size_t points_per_skipped = 16;

/// A point with no offset is on the other sheet if it is this share of the way across the gap.
constexpr double across_share = 0.75;

} // namespace

std::string text_of_merged(const SheetGap &gap, const unsigned int dim) {
  return concat("Two sheets of points, about ", rounded(gap.width), " apart near ",
                point_text(gap.place, dim),
                ", are too close for their spacing or their noise, and could not be separated.");
}

/// The points around two sheets that were followed from ball to ball.
struct CloseSheets::Zone {
  struct Entry {
    std::optional<Vec3> offset;
    /// Of the ball that gave it. That is more for clearer sheets, and nearer to the ball's middle.
    double sureness = 0;
  };

  void add(const SheetPair &pair, const std::vector<PointTree::Neighbor> &ball,
           const std::vector<Vec3> &points) {
    gaps.push_back(pair.gap);
    gaps_in_deviations.push_back(pair.gap / pair.noise);
    gaps_in_spacings.push_back(pair.gap / pair.spacing);
    for (const PointTree::Neighbor &near : ball)
      if (const std::optional<Vec3> offset = pair.offset_of(points[near.number])) {
        const double sureness = pair.gap / (pair.noise + epsilon * pair.gap) *
                                (1 - near.distance_square / ball.back().distance_square);
        if (Entry &entry = entries[near.number]; !entry.offset || sureness > entry.sureness)
          entry = {offset, sureness};
      } else
        entries.try_emplace(near.number);
  }

  /// Among clean sheets, a pair that barely stands out from its noise has mixed up their points.
  bool admits(const SheetPair &pair) const {
    return gaps.empty() ||
           (pair.gap > pair.noise *
                           std::min(gaps_in_deviations.front() / 2, 2 * clear_gap_in_deviations) &&
            pair.gap >
                pair.spacing * std::min(gaps_in_spacings.front(), clear_gap_in_spacings) / 2);
  }

  bool has_on_sheet(const std::uint32_t point) const {
    const auto entry = entries.find(point);
    return entry != entries.end() && entry->second.offset;
  }

  /// Enough tries find some balls in which noise looks like two faint sheets, but most do not.
  bool may_be_chance() const {
    return median(gaps_in_deviations) < clear_gap_in_deviations && n_vain_balls > gaps.size();
  }

  bool is_clear() const {
    return median(gaps_in_deviations) > clear_gap_in_deviations &&
           median(gaps_in_spacings) > clear_gap_in_spacings;
  }

  std::unordered_map<std::uint32_t, Entry> entries;
  std::size_t n_vain_balls = 0;
  // Of each ball that showed two sheets.
  std::vector<double> gaps;
  std::vector<double> gaps_in_deviations;
  std::vector<double> gaps_in_spacings;
};

CloseSheets::Zone CloseSheets::follow(const ThickSpot &spot, const std::size_t n_points) const {
  const std::uint32_t start = spot.point;
  Zone zone;
  std::unordered_set<std::uint32_t> skipped;
  for (std::queue<std::uint32_t> centers({start}); !centers.empty(); centers.pop()) {
    const std::uint32_t center = centers.front();
    if (zone.has_on_sheet(center) || skipped.count(center) > 0 || offset(center))
      continue;
    // Where the gap widens, or random points leave a hole, a larger ball may still show both
    // sheets.
    std::optional<SheetPair> pair;
    std::vector<PointTree::Neighbor> ball;
    for (std::size_t n = n_points; !pair && n <= (center == start ? 1 : 2) * n_points; n *= 2) {
      ball = tree.nearest(tree.points[center], n);
      pair = SheetPair::fit(tree.points, ball, dim);
      if (pair && (pair->gap > widest_gap_in_radii * spot.radius || !zone.admits(*pair)))
        pair.reset();
      zone.n_vain_balls += pair ? 0 : 1;
    }
    if (pair) {
      zone.add(*pair, ball, tree.points);
      for (const PointTree::Neighbor &next :
           tree.nearest(tree.points[center], next_centers_ratio * ball.size()))
        if (!zone.has_on_sheet(next.number))
          centers.push(next.number);
    }
    for (std::size_t k = 0; k <= ball.size() / points_per_skipped; ++k)
      skipped.insert(ball[k].number);
  }
  return zone;
}

std::optional<CloseSheets::Zone> CloseSheets::zone_at(const ThickSpot &spot) const {
  std::optional<Zone> unclear;
  const std::size_t most = std::max(largest_ball_in_fits * spot.n_fitted, fewest_pair_points(dim));
  for (std::size_t n = fewest_pair_points(dim); n <= most; n *= 2) {
    Zone zone = follow(spot, n);
    if (zone.entries.size() < std::min(least_balls_in_zone * n, tree.points.size() / 2) ||
        zone.may_be_chance())
      continue;
    if (zone.is_clear())
      return zone;
    if (unclear)
      break;
    unclear = std::move(zone);
  }
  return unclear;
}

void CloseSheets::take(const Zone &zone) {
  states.resize(tree.points.size());
  offsets.resize(tree.points.size());
  const bool is_clear = zone.is_clear();
  for (const auto &[point, entry] : zone.entries)
    if (states[point] != State::on_sheet) {
      states[point] = !is_clear ? State::seen : entry.offset ? State::on_sheet : State::left_out;
      offsets[point] = entry.offset.value_or(Vec3{});
    }
}

bool CloseSheets::separate(std::vector<ThickSpot> spots) {
  std::stable_sort(spots.begin(), spots.end(), [](const ThickSpot &a, const ThickSpot &b) {
    return a.thickness > b.thickness;
  });
  bool is_any_separated = false;
  unsigned int n_vain = 0;
  for (auto spot = spots.begin(); spot != spots.end() && n_vain < most_vain_spots; ++spot) {
    if (!states.empty() && states[spot->point] != State::unseen)
      continue;
    const std::optional<Zone> zone = zone_at(*spot);
    n_vain = zone ? 0 : n_vain + 1;
    if (zone) {
      take(*zone);
      std::optional<SheetGap> &found = zone->is_clear() ? separated : merged;
      found = found.value_or(SheetGap{tree.points[spot->point], zone->gaps.front()});
      is_any_separated = is_any_separated || zone->is_clear();
    }
  }
  return is_any_separated;
}

bool CloseSheets::are_apart(const std::uint32_t center, const std::uint32_t other) const {
  if (is_left_out(other))
    return true;
  const std::optional<Vec3> own = offset(center);
  const std::optional<Vec3> theirs = offset(other);
  const Vec3 chord = tree.points[center] - tree.points[other];
  if (own && theirs)
    return dot(*own, *theirs) < 0;
  if (own)
    return dot(chord, *own) > across_share * norm_square(*own);
  return theirs && -dot(chord, *theirs) > across_share * norm_square(*theirs);
}

} // namespace ibim::internal
