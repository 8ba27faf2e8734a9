#include "geometry/faces/trimming/chart_cuts.h"

namespace ibim::internal {
namespace {

/// The rounding of a series' coefficient, over that of a coordinate. It is the mean of many
/// samples.
constexpr double noise_in_roundings = 1;

/// A function whose samples are within this many roundings of a coordinate is zero. They do not
/// average out.
constexpr double zero_in_roundings = 64;

/// Interval arithmetic overrates a formula's rounding by at least this factor.
constexpr double interval_pessimism = 4;

/// A function of one sign is searched for zeros from so many of its samples' local minima. A
/// quadric has at most four on a chart.
constexpr std::size_t max_descents = 6;

/// A descent takes some tens of steps in a flat valley. Where the curvature is no guide, a step is
/// this factor shorter than one that went uphill, or longer than one that went down.
constexpr int max_descent_steps = 100;
constexpr double descent_step_factor = 4;

/// Walks downhill on `sign` times a series from a point of the square, and returns where it ends.
ChartPoint descend(const SurfaceSeries &series, const double sign, ChartPoint at) {
  // Steps of Barzilai and Borwein, which take the curvature from the last step.

  SurfaceSeries::Jet here = series(at[0], at[1]);
  double length = 1 / (series.bend + std::abs(here.by_u) + std::abs(here.by_v) + near_zero);
  for (int step = 0; step < max_descent_steps; ++step) {
    const ChartPoint next{std::clamp(at[0] - sign * length * here.by_u, -1., 1.),
                          std::clamp(at[1] - sign * length * here.by_v, -1., 1.)};
    if (next == at)
      break;
    const SurfaceSeries::Jet there = series(next[0], next[1]);
    if (sign * there.value >= sign * here.value) {
      length /= descent_step_factor;
      continue;
    }
    const double du = next[0] - at[0];
    const double dv = next[1] - at[1];
    const double bend = sign * (du * (there.by_u - here.by_u) + dv * (there.by_v - here.by_v));
    length = bend > 0 ? (du * du + dv * dv) / bend : descent_step_factor * length;
    at = next;
    here = there;
  }
  return at;
}

/// The samples that are nearer to zero than their neighbours and than `limit`, the nearest first.
std::vector<std::size_t> local_minima(const std::vector<double> &values, const double limit) {
  constexpr std::size_t n = SurfaceSeries::n_points;
  std::vector<std::size_t> minima;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto is_lower = [&](const std::size_t other) {
      return std::abs(values[other]) < std::abs(values[i]);
    };
    if (std::abs(values[i]) <= limit && !(i % n > 0 && is_lower(i - 1)) &&
        !(i % n + 1 < n && is_lower(i + 1)) && !(i >= n && is_lower(i - n)) &&
        !(i + n < values.size() && is_lower(i + n)))
      minima.push_back(i);
  }
  std::stable_sort(minima.begin(), minima.end(), [&](const std::size_t a, const std::size_t b) {
    return std::abs(values[a]) < std::abs(values[b]);
  });
  minima.resize(std::min(minima.size(), max_descents));
  return minima;
}

} // namespace

std::optional<bool> CutOnChart::is_multiple_of(const CutOnChart &other) const {
  if (kind != Kind::crossing || other.kind != Kind::crossing || !series || !other.series)
    return {};
  const std::optional<double> factor = series->ratio_to(*other.series);
  return factor ? std::optional(*factor > 0) : std::nullopt;
}

const std::vector<ChartPoint> &sample_points(const bool is_curve) {
  const auto grid = [](const std::vector<double> &us) {
    std::vector<ChartPoint> points;
    for (const double u : us)
      for (const double v : chebyshev_points(SurfaceSeries::n_points))
        points.push_back({u, v});
    return points;
  };
  static const std::vector<ChartPoint> on_curve = grid({0.});
  static const std::vector<ChartPoint> on_surface = grid(chebyshev_points(SurfaceSeries::n_points));
  return is_curve ? on_curve : on_surface;
}

ChartSampler::ChartSampler(const Chart &chart, std::vector<ClosestPoint> points,
                           const double allowed_error)
    : chart(chart), points(std::move(points)), allowed_error(allowed_error) {}

std::optional<ChartSampler> ChartSampler::on_surface(const Chart &chart,
                                                     const double allowed_error) {
  const std::vector<ChartPoint> &at = sample_points(chart.is_curve);
  std::vector<ClosestPoint> points(at.size());
  Column jacobians;
  for (std::size_t i = 0; i < at.size(); i += batch_size)
    if (!chart.map(&at[i], std::min(batch_size, at.size() - i), &points[i], jacobians.data()))
      return {};
  return ChartSampler(chart, std::move(points), allowed_error);
}

CutOnChart ChartSampler::cut(const FormulaField &field) const {
  std::vector<double> values(points.size());
  double steepest_square = 0;
  double along_normal = 0;
  for (std::size_t first = 0; first < points.size(); first += batch_size) {
    const std::size_t n = std::min(batch_size, points.size() - first);
    Points batch{};
    for (std::size_t i = 0; i < n; ++i)
      set_point(batch, i, points[first + i].point);
    Jets jets;
    field.evaluate_slopes(batch, n, jets);
    for (std::size_t i = 0; i < n; ++i) {
      const Vec3 gradient{{jets.gradient(0)[i], jets.gradient(1)[i], jets.gradient(2)[i]}};
      values[first + i] = jets.value()[i];
      steepest_square = std::max(steepest_square, norm_square(gradient));
      along_normal += dot(gradient, points[first + i].normal);
    }
  }
  // As lengths, so that one noise serves all.
  const double unit = std::max(std::sqrt(steepest_square), near_zero);
  for (double &value : values)
    value /= unit;
  const double rounding =
      std::max(field.rounding_at(points.front().point), field.rounding_at(points.back().point));
  return classify(values, along_normal, rounding / unit);
}

CutOnChart ChartSampler::cut(const Wall &wall) const {
  std::vector<double> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(),
                 [&](const ClosestPoint &at) { return wall.excess(at.point); });
  return classify(values, dot(wall.normal, points[0].normal), 0);
}

CutOnChart ChartSampler::classify(const std::vector<double> &distances, const double along_normal,
                                  double rounding) const {
  using Kind = CutOnChart::Kind;
  const double largest = max_norm(distances);
  if (!(largest < infinity))
    return {};
  rounding = (rounding + chart.root_error) / interval_pessimism +
             zero_in_roundings * epsilon * chart.magnitude;
  if (largest <= rounding)
    // One with no slope either, such as the square of the surface's formula, is nowhere negative.
    return {along_normal > 0 ? Kind::along : along_normal < 0 ? Kind::opposite : Kind::positive};

  const double least_noise = noise_in_roundings * epsilon * (chart.magnitude + largest);
  SurfaceSeries series(distances, least_noise,
                       std::max({least_noise, rounding / 2, allowed_error}));
  if (series.unresolved() != ChartAxes{})
    return {Kind::unresolved, series};
  const double zero = series.zero = std::max(series.zero, rounding);

  const auto [least, greatest] = std::minmax_element(distances.begin(), distances.end());
  if (-*least > zero && *greatest > zero)
    return {Kind::crossing, series};
  const double sign = *greatest > -*least ? 1 : -1;
  CutOnChart result{sign > 0 ? Kind::positive : Kind::negative};
  // Every point is within this of a sample, along both axes.
  const double r = M_PI_2 / SurfaceSeries::n_points;
  for (const std::size_t i : local_minima(distances, zero + r * series.steepest_slope())) {
    const ChartPoint nearest = descend(series, sign, sample_points(chart.is_curve)[i]);
    const double gap = sign * series(nearest[0], nearest[1]).value;
    if (gap < -zero)
      return {Kind::crossing, series};
    if (gap <= zero)
      result.contacts.push_back(nearest);
  }
  return result;
}

} // namespace ibim::internal
