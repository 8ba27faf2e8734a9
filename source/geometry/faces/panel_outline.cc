#include "geometry/faces/panel_outline.h"

#include "base/gauss.h"

namespace ibim::internal {
namespace {

/// A panel is outlined by so many points along each side.
constexpr std::size_t n_outline_points = 5;

/// The chord into a panel spans this share of it, so that it is nearly a tangent.
constexpr double inward_share = 1e-3;

/// The digits of a panel's measure.
constexpr double measure_digits = 15;

/// Besides those for its map. They suffice on a flat panel.
constexpr unsigned int least_measure_points = 2;

const GaussRule &rule_for(const double digits_per_degree) {
  return gauss_rule(std::min<unsigned int>(
      least_measure_points + std::lround(measure_digits / (2 * digits_per_degree)),
      GaussRule::max_size));
}

void integrate_panel(const Panel &panel, const bool is_curve, PanelOutline &outline) {
  const GaussRule &rows = is_curve ? gauss_rule(1) : rule_for(panel.digits_per_degree[0]);
  const GaussRule &row = rule_for(panel.digits_per_degree[1]);
  std::array<PanelPoint, GaussRule::max_size> at;
  std::array<ClosestPoint, GaussRule::max_size> points;
  std::array<double, GaussRule::max_size> jacobians;
  for (std::size_t k = 0; k < rows.points.size(); ++k) {
    for (std::size_t i = 0; i < row.points.size(); ++i)
      at[i] = {rows.points[k], row.points[i]};
    panel.map(at.data(), row.points.size(), points.data(), jacobians.data());
    for (std::size_t i = 0; i < row.points.size(); ++i) {
      // A rule leaves out the points at which a panel's sides have crossed.
      const double weight = rows.weights[k] * row.weights[i] * std::max(jacobians[i], 0.);
      outline.measure += weight;
      outline.vector_area = outline.vector_area + weight * points[i].normal;
      outline.bounds.include(points[i].point);
    }
  }
}

} // namespace

PanelOutline::PanelOutline(const Panel &panel, const bool is_curve) {
  constexpr std::size_t n = n_outline_points;
  constexpr std::size_t last = n - 1;
  constexpr std::size_t half = last / 2;
  const std::size_t n_rows = is_curve ? 1 : n;
  std::vector<PanelPoint> at;
  for (std::size_t row = 0; row < n_rows; ++row)
    for (std::size_t column = 0; column < n; ++column)
      at.push_back({static_cast<double>(row) / last, static_cast<double>(column) / last});
  at.insert(
      at.end(),
      {{0.5, inward_share}, {0.5, 1 - inward_share}, {inward_share, 0.5}, {1 - inward_share, 0.5}});
  std::vector<ClosestPoint> points(at.size());
  std::vector<double> jacobians(at.size());
  panel.map(at.data(), at.size(), points.data(), jacobians.data());

  const auto grid = [&](const std::size_t row, const std::size_t column) {
    return points[(is_curve ? 0 : row) * n + column];
  };
  const auto add_side = [&](const ClosestPoint &middle, const std::size_t inner,
                            const ClosestPoint &a, const ClosestPoint &b) {
    sides.push_back({middle, (1 / inward_share) * (points[n_rows * n + inner].point - middle.point),
                     norm(a.point - b.point)});
  };
  for (const std::size_t k : {0, 1}) {
    const std::size_t end = k * last;
    add_side(grid(half, end), k, grid(0, end), grid(last, is_curve ? last - end : end));
    if (!is_curve) {
      add_side(grid(end, half), 2 + k, grid(end, 0), grid(end, last));
      vertices.insert(vertices.end(), {grid(end, 0).point, grid(end, last).point});
    }
  }
  center = grid(half, half);
  for (const ClosestPoint &point : points) {
    bounds.include(point.point);
    least_radius = std::min(least_radius, 1 / sharpest_curvature(point, is_curve ? 1 : 2));
  }
  integrate_panel(panel, is_curve, *this);
}

} // namespace ibim::internal
