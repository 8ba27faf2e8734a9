#include "geometry/faces/chart.h"

#include "geometry/jet.h"
#include "geometry/zero_set.h"

namespace ibim::internal {
namespace {

/// Newton's last step is squared in the point, but the curvatures in the Jacobian keep it.
constexpr double chart_precision = 1e-13;

/// Where the cosine between the normals or a stretch of the closest point map is below this, the
/// chart is near a fold.
constexpr double least_stretch = 0.3;

/// The digits of a series that has converged to rounding.
constexpr double series_digits = 15;

double digits_per_term(const Series &series) {
  return series.size() > 2 ? series_digits / static_cast<double>(series.size() - 1) : infinity;
}

} // namespace

bool Chart::map(const std::array<double, 2> *at, const std::size_t n, ClosestPoint *points,
                double *jacobians) const {
  std::array<Vec3, batch_size> in_plane;
  for (std::size_t i = 0; i < n; ++i) {
    in_plane[i] = center.point + at[i][0] * axes[0] + at[i][1] * axes[1];
    points[i] = center;
  }
  closest_zeros(*field, in_plane.data(), points, n, half_side(), chart_precision);

  const double unit = norm(axes[1]) * (is_curve() ? 1 : norm(axes[0]));
  bool is_sound = true;
  for (std::size_t i = 0; i < n; ++i) {
    const ClosestPoint &point = points[i];
    const double d = dot(in_plane[i] - point.point, point.normal);
    const double stretch = 1 + d * (point.curvature + d * point.gaussian_curvature);
    const double cosine = dot(point.normal, center.normal);
    jacobians[i] = unit * cosine / stretch;
    is_sound = is_sound && stretch > least_stretch && cosine > least_stretch;
  }
  return is_sound;
}

std::array<double, 2> Chart::coordinates(const Vec3 &point, const Vec3 &normal) const {
  const Vec3 offset = point - center.point;
  const Vec3 in_plane = offset - (dot(offset, center.normal) / dot(normal, center.normal)) * normal;
  return {is_curve() ? 0 : dot(in_plane, axes[0]) / norm_square(axes[0]),
          dot(in_plane, axes[1]) / norm_square(axes[1])};
}

ChartPanel::ChartPanel(std::shared_ptr<const Chart> given_chart, Slab given_slab)
    : chart(std::move(given_chart)), slab(std::move(given_slab)) {
  double height = 0;
  Box values;
  for (const double x : {-1., 0., 1.}) {
    height = std::max(height, slab.upper(x)[0] - slab.lower(x)[0]);
    values.include(Vec3{{slab.lower(x)[0], slab.upper(x)[0], 0}});
  }
  // A function converges faster on a part of the square, by a digit a degree on a tenth of it.
  const auto on_part = [&](const double side) {
    return chart->digits_per_degree + std::log10(2 / side);
  };
  const bool turns = slab.turns_at_first || slab.turns_at_last;
  const double length = std::hypot(slab.last_u - slab.first_u, values.longest_side());
  digits_per_degree = {std::min({on_part(length) / (turns ? 2 : 1), digits_per_term(slab.lower),
                                 digits_per_term(slab.upper)}),
                       on_part(height)};
}

void ChartPanel::map(const PanelPoint *at, const std::size_t n, ClosestPoint *points,
                     double *jacobians) const {
  std::array<std::array<double, 2>, batch_size> in_chart{};
  std::array<double, batch_size> stretches{};
  for (std::size_t i = 0; i < n; ++i) {
    const auto [u, by_s] = slab.u_at(at[i].s);
    const double lower = slab.lower(2 * at[i].s - 1)[0];
    const double height = slab.upper(2 * at[i].s - 1)[0] - lower;
    in_chart[i] = {u, lower + at[i].t * height};
    stretches[i] = height * (chart->is_curve() ? 1 : by_s);
  }
  chart->map(in_chart.data(), n, points, jacobians);
  for (std::size_t i = 0; i < n; ++i)
    jacobians[i] *= stretches[i];
}

std::optional<Vec3> ChartPanel::normal_at(const Vec3 &point, const double tolerance) const {
  const Jet jet = Jet::of(*chart->field, point);
  const Vec3 normal = (1 / norm(jet.gradient)) * jet.gradient;
  if (!(std::abs(jet.value) <= tolerance * norm(jet.gradient) &&
        dot(normal, chart->center.normal) > least_stretch))
    return {};

  const auto [u, v] = chart->coordinates(point, normal);
  const double margin = 2 * tolerance / chart->half_side();
  if (u < slab.first_u - margin || u > slab.last_u + margin)
    return {};
  Box bounds;
  for (const double x : {2 * slab.s_at(u - margin) - 1, 2 * slab.s_at(u + margin) - 1})
    bounds.include(Vec3{{slab.lower(x)[0], slab.upper(x)[0], 0}});
  if (v < bounds.lower[0] - margin || v > bounds.upper[1] + margin)
    return {};

  // The zero set may have another sheet over the same coordinates.
  const std::array<double, 2> at{u, v};
  ClosestPoint own;
  double jacobian = 0;
  chart->map(&at, 1, &own, &jacobian);
  return norm(own.point - point) <= 4 * tolerance ? std::optional(normal) : std::nullopt;
}

double ChartPanel::uncertainty() const {
  return slab.uncertainty * norm(chart->axes[1]) *
         (chart->is_curve() ? 1 : (slab.last_u - slab.first_u) * norm(chart->axes[0]));
}

} // namespace ibim::internal
