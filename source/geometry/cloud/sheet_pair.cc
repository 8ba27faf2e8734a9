#include "geometry/cloud/sheet_pair.h"

#include "base/median.h"

namespace ibim::internal {
namespace {
using Neighbors = std::vector<PointTree::Neighbor>;

/// The degrees of the two fits, in the rounds in which points go to the nearer one. The first are
/// too stiff to cross over from one sheet to the other.
constexpr std::array<unsigned int, 4> degrees_by_round{2, 2, 4, 4};

/// A ball with more points is thinned out to about these, which are enough to tell two sheets.
constexpr std::size_t most_pair_points = 400;

/// The noise is taken from this quantile of the points' distances, which leaves out those on a rim.
/// For a normal distribution it is at `quantile_in_deviations`.
constexpr double noise_quantile = 0.75;
constexpr double quantile_in_deviations = 1.15;

/// Two sheets fitted to one layer of normal or uniform noise are under three of their own
/// deviations apart. Beyond this there is a valley between them.
constexpr double least_gap_in_deviations = 4;

/// Two fits to one clean sheet differ by their own errors, which are under this.
constexpr double least_gap_in_spacings = 0.05;

/// Across a wider gap the ball holds too little of the far sheet, and the split is unsure.
constexpr double largest_gap_in_radii = 0.6;

/// A point is on a sheet within so many deviations, or on clean points within this share of the
/// gap.
constexpr double on_sheet_deviations = 4;
constexpr double on_sheet_gap_share = 0.125;

/// The sheets are nearly parallel while the cosine between their normals is above this. That holds
/// for a quarter of a thin tube.
constexpr double least_parallel_cosine = 0.7;

/// Where the gap has narrowed to this share of its median, the sheets have met.
constexpr double least_gap_share = 0.3;

/// A sheet needs so many points for each unknown of its fit, or that would pass through any.
constexpr double least_points_per_term = 1.5;

/// The share of the points that must be on the sheets where both are, and are parallel. That rules
/// out a step, an edge and a tube.
constexpr double least_paired_share = 0.5;

/// Random points end about so many spacings short of an edge, or less.
constexpr double hull_slack = 1.5;

/// Splits the points by their height above one fit to them all. For heights that take two values,
/// m3 / (2 m2) in their central moments is half way between those, whatever their shares.
std::array<Neighbors, 2> split_by_height(const std::vector<Vec3> &points, const Neighbors &ball,
                                         const LocalFit &middle) {
  std::vector<double> heights;
  double squares = 0;
  double cubes = 0;
  for (const PointTree::Neighbor &near : ball) {
    const double height = heights.emplace_back(middle.height(points[near.number]).value);
    squares += height * height;
    cubes += height * height * height;
  }
  std::array<Neighbors, 2> members;
  for (std::size_t k = 0; k < ball.size(); ++k)
    members[2 * squares * heights[k] > cubes ? 1 : 0].push_back(ball[k]);
  return members;
}

/// The deviation of some points from a fit to them, from their distances.
double robust_deviation(std::vector<double> distances, const std::size_t n_terms) {
  const auto n = static_cast<double>(distances.size());
  const auto quantile = distances.begin() + static_cast<std::ptrdiff_t>(noise_quantile * n);
  std::nth_element(distances.begin(), quantile, distances.end());
  // The fit's own unknowns absorb their share of the variance.
  return *quantile / (quantile_in_deviations * std::sqrt(1 - n_terms / n));
}

double distance_above(const Jet &height) {
  return height.value / norm(height.gradient);
}

} // namespace

std::optional<SheetPair> SheetPair::fit(const std::vector<Vec3> &points,
                                        const Neighbors &whole_ball, const unsigned int dim) {
  Neighbors ball;
  for (std::size_t k = 0; k < whole_ball.size(); k += 1 + whole_ball.size() / most_pair_points)
    ball.push_back(whole_ball[k]);

  // A stiff middle finds sheets that have few points, and a supple one those that bend much.
  for (const unsigned int middle_degree : {degrees_by_round.front(), degrees_by_round.back()}) {
    const std::optional<LocalFit> middle = fit_locally(points, ball, dim, middle_degree);
    if (!middle)
      continue;
    std::array<Neighbors, 2> members = split_by_height(points, ball, *middle);
    SheetPair pair;
    std::size_t n_paired = 0;
    for (const unsigned int degree : degrees_by_round) {
      n_paired = 0;
      if (!pair.refit(points, ball, members, dim, std::max(degree, middle_degree)))
        break;
      members = {};
      for (const PointTree::Neighbor &near : ball)
        if (const std::optional<Vec3> offset = pair.offset_of(points[near.number])) {
          members[dot(*offset, pair.sheets[0].axes[2]) > 0 ? 1 : 0].push_back(near);
          n_paired +=
              pair.is_over_both(points[near.number]) && pair.are_parallel_at(points[near.number])
                  ? 1
                  : 0;
        }
    }
    pair.spacing *= std::pow(static_cast<double>(ball.size()) / whole_ball.size(), 1. / (dim - 1));
    if (n_paired > least_paired_share * ball.size() &&
        pair.gap > least_gap_in_deviations * pair.noise &&
        pair.gap > least_gap_in_spacings * pair.spacing &&
        pair.gap < largest_gap_in_radii * std::sqrt(ball.back().distance_square))
      return pair;
  }
  return {};
}

bool SheetPair::refit(const std::vector<Vec3> &points, const Neighbors &ball,
                      const std::array<Neighbors, 2> &members, const unsigned int dim,
                      const unsigned int degree) {
  for (unsigned int k = 0; k < 2; ++k) {
    std::optional<LocalFit> sheet = fit_locally(points, members[k], dim, degree);
    if (!sheet)
      return false;
    sheets[k] = std::move(*sheet);
  }
  if (dot(sheets[0].axes[2], sheets[1].axes[2]) < 0)
    sheets[1].reverse();
  spacing = std::min(sheets[0].spacing(), sheets[1].spacing());

  std::vector<double> gaps;
  std::array<std::vector<double>, 2> distances;
  for (const PointTree::Neighbor &near : ball) {
    const double lower = distance_above(sheets[0].height(points[near.number]));
    const double upper = distance_above(sheets[1].height(points[near.number]));
    distances[std::abs(upper) < std::abs(lower) ? 1 : 0].push_back(
        std::min(std::abs(lower), std::abs(upper)));
    if (is_over_both(points[near.number]))
      gaps.push_back(lower - upper);
  }
  if (gaps.empty() || std::min(distances[0].size(), distances[1].size()) <
                          least_points_per_term * LocalFit::n_terms(dim, degree))
    return false;
  gap = median(gaps);
  if (gap < 0) {
    std::swap(sheets[0], sheets[1]);
    gap = -gap;
  }
  noise = std::hypot(robust_deviation(distances[0], LocalFit::n_terms(dim, degree)),
                     robust_deviation(distances[1], LocalFit::n_terms(dim, degree))) /
          M_SQRT2;
  return true;
}

bool SheetPair::is_over_both(const Vec3 &point) const {
  return std::max(sheets[0].excess(point), sheets[1].excess(point)) < hull_slack * spacing;
}

bool SheetPair::are_parallel_at(const Vec3 &point) const {
  const Vec3 lower = sheets[0].height(point).gradient;
  const Vec3 upper = sheets[1].height(point).gradient;
  return dot(lower, upper) > least_parallel_cosine * norm(lower) * norm(upper);
}

std::optional<Vec3> SheetPair::offset_of(const Vec3 &point) const {
  const std::array<Jet, 2> heights{sheets[0].height(point), sheets[1].height(point)};
  const std::array<double, 2> distances{distance_above(heights[0]), distance_above(heights[1])};
  const std::array<double, 2> excesses{sheets[0].excess(point), sheets[1].excess(point)};
  const bool has_both = is_over_both(point);
  // Beyond the end of one sheet its fit means nothing.
  const bool is_upper =
      has_both ? std::abs(distances[1]) < std::abs(distances[0]) : excesses[1] < excesses[0];
  const double gap_here = has_both ? distances[0] - distances[1] : gap;
  const Vec3 &up = heights[is_upper].gradient;
  if (std::abs(distances[is_upper]) >
          std::max(on_sheet_deviations * noise, on_sheet_gap_share * gap_here) ||
      gap_here < std::max(least_gap_share * gap, least_gap_in_deviations * noise / 2) ||
      (gap_here < gap && !are_parallel_at(point)))
    return {};
  return ((is_upper ? gap_here : -gap_here) / norm(up)) * up;
}

} // namespace ibim::internal
