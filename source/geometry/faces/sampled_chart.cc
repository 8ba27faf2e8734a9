#include "geometry/faces/sampled_chart.h"

#include "geometry/jet.h"

namespace ibim::internal {
namespace {

/// The rounding of a series' coefficient, over that of a coordinate. It is the mean of many
/// samples.
constexpr double noise_in_roundings = 2;

/// A function within this many times the noise of zero is zero. Its samples do not average out.
constexpr double zero_in_noises = 64;

/// Walks downhill on `sign` times a series from a point of the square, and returns where it ends.
std::array<double, 2> descend(const SurfaceSeries &series, const double sign,
                              std::array<double, 2> at) {
  // Steps of Barzilai and Borwein, which take the curvature from the last step.
  constexpr int max_steps = 60;
  SurfaceSeries::Jet here = series(at[0], at[1]);
  double length = 1 / (series.bend + std::abs(here.by_u) + std::abs(here.by_v) + near_zero);
  for (int step = 0; step < max_steps; ++step) {
    const std::array<double, 2> next{std::clamp(at[0] - sign * length * here.by_u, -1., 1.),
                                     std::clamp(at[1] - sign * length * here.by_v, -1., 1.)};
    if (next == at)
      break;
    const SurfaceSeries::Jet there = series(next[0], next[1]);
    if (sign * there.value >= sign * here.value) {
      length /= 4;
      continue;
    }
    const double du = next[0] - at[0];
    const double dv = next[1] - at[1];
    const double bend = sign * (du * (there.by_u - here.by_u) + dv * (there.by_v - here.by_v));
    length = bend > 0 ? (du * du + dv * dv) / bend : 4 * length;
    at = next;
    here = there;
  }
  return at;
}

} // namespace

std::optional<SampledChart> SampledChart::of(Chart chart) {
  static const std::vector<double> nodes = chebyshev_points(SurfaceSeries::n_points);
  SampledChart result;
  for (const double u : chart.is_curve() ? std::vector{0.} : nodes)
    for (const double v : nodes)
      result.samples.push_back({u, v});
  const std::size_t n = result.samples.size();
  result.points.resize(n);
  std::vector<double> jacobians(n);
  for (std::size_t i = 0; i < n; i += batch_size)
    if (!chart.map(&result.samples[i], std::min(batch_size, n - i), &result.points[i],
                   &jacobians[i]))
      return {};
  for (const ClosestPoint &point : result.points)
    result.bounds.include(point.point);
  result.noise = noise_in_roundings * epsilon * (result.bounds.magnitude() + chart.half_side());

  std::size_t degree = 0;
  for (unsigned int axis = 0; axis < chart.field->dim; ++axis) {
    std::vector<double> offsets(n);
    for (std::size_t i = 0; i < n; ++i)
      offsets[i] = result.points[i].point[axis] - chart.center.point[axis];
    const SurfaceSeries series(offsets, result.noise);
    if (!series.has_converged())
      return {};
    degree = std::max(degree, series.degree());
  }
  if (degree > 1)
    chart.digits_per_degree =
        std::log10(chart.half_side() / result.noise) / static_cast<double>(degree);
  result.chart = std::make_shared<Chart>(std::move(chart));
  return result;
}

CutOnChart SampledChart::cut(const Field &field) const {
  std::vector<double> values(points.size());
  double steepest = 0;
  double along_normal = 0;
  for (std::size_t first = 0; first < points.size(); first += batch_size) {
    const std::size_t n = std::min(batch_size, points.size() - first);
    Points batch{};
    for (std::size_t i = 0; i < n; ++i)
      set_point(batch, i, points[first + i].point);
    Jets jets;
    field.evaluate(batch, n, chart->half_side(), jets);
    for (std::size_t i = 0; i < n; ++i) {
      const Vec3 gradient{{jets.gradient(0)[i], jets.gradient(1)[i], jets.gradient(2)[i]}};
      values[first + i] = jets.value()[i];
      steepest = std::max(steepest, norm(gradient));
      along_normal += dot(gradient, points[first + i].normal);
    }
  }
  // As lengths, so that one noise serves all. A function whose value is large beside its slope
  // keeps its own rounding.
  const double unit = std::max({steepest, max_norm(values) / (2 * chart->half_side()), near_zero});
  for (double &value : values)
    value /= unit;
  return classify(values, along_normal);
}

CutOnChart SampledChart::cut(const Wall &wall) const {
  std::vector<double> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(),
                 [&](const ClosestPoint &at) { return wall.excess(at.point); });
  return classify(values, dot(wall.normal, chart->center.normal));
}

CutOnChart SampledChart::classify(const std::vector<double> &distances,
                                  const double along_normal) const {
  using Kind = CutOnChart::Kind;
  const double zero = zero_in_noises * noise;
  if (max_norm(distances) <= zero)
    // One with no slope either, such as the square of the field, is nowhere negative.
    return {along_normal > 0   ? Kind::along
            : along_normal < 0 ? Kind::opposite
                               : Kind::positive,
            {},
            {}};
  const SurfaceSeries series(distances, noise);
  if (!series.has_converged())
    return {Kind::unresolved, {}, {}};

  const auto [least, greatest] = std::minmax_element(distances.begin(), distances.end());
  if (*least<-zero && * greatest> zero)
    return {Kind::crossing, series, {}};
  const double sign = *greatest > zero ? 1 : -1;
  const std::array<double, 2> nearest =
      descend(series, sign, samples[(sign > 0 ? least : greatest) - distances.begin()]);
  const double gap = sign * series(nearest[0], nearest[1]).value;
  if (gap < -zero)
    return {Kind::crossing, series, {}};
  return {sign > 0 ? Kind::positive : Kind::negative,
          {},
          gap <= zero ? std::optional(point_at(nearest)) : std::nullopt};
}

Vec3 SampledChart::point_at(const std::array<double, 2> &at) const {
  ClosestPoint point;
  double jacobian = 0;
  chart->map(&at, 1, &point, &jacobian);
  return point.point;
}

bool SampledChart::add_panels(const PlaneRegion &region, PanelList::Parts &parts) const {
  if (region.set.value() == false)
    return true;
  std::optional<std::vector<Slab>> slabs = find_slabs(region, chart->is_curve());
  for (std::size_t k = 0; slabs && k < slabs->size(); ++k) {
    auto panel = std::make_unique<ChartPanel>(chart, std::move((*slabs)[k]));
    parts.uncertainty += panel->uncertainty();
    parts.panels.push_back(std::move(panel));
  }
  return slabs.has_value();
}

} // namespace ibim::internal
