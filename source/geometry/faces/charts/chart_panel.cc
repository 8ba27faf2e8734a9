#include "geometry/faces/charts/chart_panel.h"

#include "base/batch.h"

namespace ibim::internal {
namespace {

/// Convergence is measured on three lines across a panel, by series through so many points.
constexpr std::array<double, 3> measuring_lines{0.03, 0.53, 0.97};
constexpr std::size_t n_measuring_points = 20;

/// Their terms are followed down to so many digits, which is well clear of rounding.
constexpr double measured_digits = 12;

/// At this rate 20 Gauss points give 14 digits. A panel that converges more slowly is better
/// halved.
constexpr double least_digits_per_degree = 0.35;

/// Points and normals enter the measured function by their parts along this, which is in no special
/// direction.
constexpr Vec3 odd_direction{{0.48, 0.6, 0.64}};

/// The normal's part in that function. Below one, it leaves the function clear of zero.
constexpr double normal_weight = 0.5;

/// A point is on a panel if the point with its coordinates, moved into the slab, is within so many
/// tolerances. Those may be skewed.
constexpr double skew_allowance = 4;

} // namespace

ChartPanel::ChartPanel(std::shared_ptr<const Chart> given_chart, Slab given_slab,
                       const bool is_transposed, const double least_measure)
    : chart(std::move(given_chart)), slab(std::move(given_slab)), is_transposed(is_transposed) {
  uncertainty = slab.uncertainty * chart->half_sides[1] *
                (chart->is_curve ? 1 : (slab.span.last - slab.span.first) * chart->half_sides[0]);
  for (unsigned int direction = chart->is_curve ? 1 : 0; direction < 2; ++direction)
    measure_convergence(direction, least_measure);
}

void ChartPanel::measure_convergence(const unsigned int direction, const double least_measure) {
  static const std::vector<double> nodes = chebyshev_points(n_measuring_points);
  constexpr std::size_t n = measuring_lines.size() * n_measuring_points;
  static_assert(n <= batch_size);
  std::array<PanelPoint, n> at;
  for (std::size_t i = 0; i < n; ++i) {
    const double along = (nodes[i % n_measuring_points] + 1) / 2;
    const double across = measuring_lines[i / n_measuring_points];
    at[i] = direction == 0 ? PanelPoint{along, across} : PanelPoint{across, along};
  }
  const std::size_t n_used = chart->is_curve ? n_measuring_points : n;
  std::array<ClosestPoint, n> points;
  std::array<double, n> jacobians{};
  ChartPanel::map(at.data(), n_used, points.data(), jacobians.data());

  // What is fitted is a typical integrand times the Jacobian.
  const double measure = std::max(max_norm(jacobians), least_measure);
  const double length =
      chart->is_curve ? measure : std::sqrt(measure) + max_norm(chart->half_sides);
  for (std::size_t first = 0; first < n_used; first += n_measuring_points) {
    std::vector<double> values;
    for (std::size_t i = first; i < first + n_measuring_points; ++i)
      values.push_back(
          jacobians[i] / measure *
          (1 + dot(odd_direction, normal_weight * points[i].normal +
                                      (1 / length) * (points[i].point - points[0].point))));
    const Series series = Series::through(values, std::pow(10, -measured_digits));
    const double digits = series.size() + spare_terms <= n_measuring_points
                              ? measured_digits
                              : -std::log10(series.tail());
    const double rate =
        series.size() > 2 ? digits / static_cast<double>(series.size() - 1) : infinity;
    if (!(rate >= least_digits_per_degree)) {
      unresolved[is_transposed ? 1 - direction : direction] = true;
      uncertainty += measure * series.tail();
    }
    digits_per_degree[direction] =
        std::min(digits_per_degree[direction], std::max(least_digits_per_degree, rate));
  }
}

void ChartPanel::map(const PanelPoint *at, const std::size_t n, ClosestPoint *points,
                     double *jacobians) const {
  std::array<ChartPoint, batch_size> chart_points{};
  std::array<double, batch_size> stretches{};
  std::array<double, 2> u_and_slope{};
  std::array<double, 2> bounds{};
  for (std::size_t i = 0; i < n; ++i) {
    if (i == 0 || at[i].s != at[i - 1].s) {
      u_and_slope = slab.span.u_at(at[i].s);
      bounds = slab.bounds_at(at[i].s);
    }
    const double height = bounds[1] - bounds[0];
    chart_points[i] = in_chart(u_and_slope[0], bounds[0] + at[i].t * height);
    stretches[i] = height * (chart->is_curve ? 1 : u_and_slope[1]);
  }
  chart->map(chart_points.data(), n, points, jacobians);
  for (std::size_t i = 0; i < n; ++i)
    jacobians[i] *= stretches[i];
}

std::optional<Vec3> ChartPanel::normal_at(const Vec3 &point, const double tolerance) const {
  const std::optional<Chart::Location> location = chart->locate(point, tolerance);
  if (!location)
    return {};
  const auto [u, v] = in_chart(location->at[0], location->at[1]);

  // A bound may be steep, so its values a little to each side count too.
  const double margin = chart->is_curve ? 0 : tolerance / chart->half_sides[is_transposed ? 1 : 0];
  double least_v = infinity;
  double greatest_v = -infinity;
  for (const double near_u : {u - margin, u, u + margin}) {
    const auto [lower, upper] = slab.bounds_at(slab.span.s_at(near_u));
    least_v = std::min({least_v, lower, upper});
    greatest_v = std::max({greatest_v, lower, upper});
  }
  const Vec3 own = chart->point_at(
      in_chart(std::clamp(u, slab.span.first, slab.span.last), std::clamp(v, least_v, greatest_v)));
  return norm(own - point) <= skew_allowance * tolerance ? std::optional(location->normal)
                                                         : std::nullopt;
}

} // namespace ibim::internal
