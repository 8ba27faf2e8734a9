#include "geometry/faces/charts/graph_chart.h"

#include "geometry/zero_set.h"

namespace ibim::internal {
namespace {

/// A graph is tried if the bounds on the slope along the height are at least this share of those on
/// the others. On a steeper one Gauss points converge too slowly.
constexpr double least_slope_share = 0.08;

/// Beyond its box, a graph is looked for up to so many of the box's sides away, or else half or a
/// quarter as far. That covers a slope of 55 degrees, which is the least at which each surface is a
/// graph.
constexpr double reach_in_sides = 2;
constexpr unsigned int n_reaches = 5;

/// Enough for bisection to reach rounding. Newton's method takes about six.
constexpr unsigned int max_height_steps = 60;

/// After a step of this share of the box, Newton's method has converged to rounding.
constexpr double last_step_share = 1e-8;

/// Lids are moved in by steps of down to 2 to the minus this, of the height.
constexpr unsigned int n_flattening_steps = 4;

double least_magnitude(const Interval &bounds) {
  return std::max({bounds.low, -bounds.high, 0.});
}

} // namespace

std::shared_ptr<const GraphChart> GraphChart::of(const std::shared_ptr<const FormulaField> &field,
                                                 const Box &box) {
  if (!field->seems_defined_in(box))
    return nullptr;
  const std::array<Interval, 3> gradient = field->enclose_gradient_closely(box);
  Vec3 least{};
  Vec3 greatest{};
  for (unsigned int axis = 0; axis < field->dim; ++axis) {
    least[axis] = gradient[axis].empty() ? 0 : least_magnitude(gradient[axis]);
    greatest[axis] = gradient[axis].magnitude();
  }
  const unsigned int axis = steepest_axis(least);
  greatest[axis] = 0;
  return least[axis] > least_slope_share * norm(greatest)
             ? std::make_shared<GraphChart>(field, box, axis, gradient[axis])
             : nullptr;
}

GraphChart::GraphChart(std::shared_ptr<const FormulaField> given_field, const Box &box,
                       const unsigned int height_axis, const Interval &slope)
    : height_axis(height_axis),
      axes(given_field->dim == 2 ? std::array{2U, 1 - height_axis}
                                 : std::array{(height_axis + 1) % 3, (height_axis + 2) % 3}),
      field(std::move(given_field)), box(box), sign(slope.low > 0 ? 1 : -1), reach(box) {
  is_curve = field->dim == 2;
  half_sides = {box.extent()[axes[0]] / 2, box.extent()[axes[1]] / 2};
  magnitude = box.magnitude() + box.longest_side();
  root_error = field->rounding_at(box.center()) / least_magnitude(slope);
  for (Vec3 Box::*const end : {&Box::lower, &Box::upper})
    for (unsigned int k = 0; k < n_reaches; ++k) {
      Box taller = reach;
      (taller.*end)[height_axis] +=
          std::ldexp(end == &Box::lower ? -reach_in_sides : reach_in_sides, -static_cast<int>(k)) *
          2 * max_norm(half_sides);
      if (is_monotone_in(taller)) {
        reach = taller;
        break;
      }
    }
}

bool GraphChart::is_monotone_in(const Box &part) const {
  return field->seems_defined_in(part) &&
         !field->enclose_gradient_closely(part)[height_axis].contains(0);
}

Vec3 GraphChart::on_lid(const ChartPoint &at, const bool is_outer) const {
  Vec3 point = box.center();
  for (unsigned int k = 0; k < 2; ++k)
    point[axes[k]] += at[k] * half_sides[k];
  point[height_axis] = (is_outer == (sign > 0) ? box.upper : box.lower)[height_axis];
  return point;
}

Box GraphChart::flattened(Box part) const {
  for (unsigned int k = 1; k <= n_flattening_steps; ++k)
    for (const bool is_upper : {false, true}) {
      // The formula is monotone, so its sign on a new lid is that on all that is cut off.
      double &lid_height = (is_upper ? part.upper : part.lower)[height_axis];
      const double step = std::ldexp(part.extent()[height_axis], -static_cast<int>(k));
      Box lid = part;
      lid.lower[height_axis] = lid.upper[height_axis] = lid_height + (is_upper ? -step : step);
      if (field->is_negative_in(lid) == (is_upper != (sign > 0)))
        lid_height = lid.lower[height_axis];
    }
  return part;
}

bool GraphChart::find_heights(Points &points, const std::size_t n) const {
  Jets jets;
  // Newton's method, with bisection where it would leave the bracket.
  Column &heights = points[height_axis];
  Column low;
  Column high;
  low.fill(reach.lower[height_axis]);
  high.fill(reach.upper[height_axis]);
  const double small_step =
      last_step_share * max_norm(half_sides) + root_error + epsilon * magnitude;
  std::array<bool, batch_size> has_tried_end{};

  for (unsigned int k = 0; k < max_height_steps; ++k) {
    field->evaluate_slopes(points, n, jets);
    bool has_converged = true;
    bool is_stuck = true;
    for (std::size_t i = 0; i < n; ++i) {
      const double step = -jets.value()[i] / jets.gradient(height_axis)[i];
      (sign * jets.value()[i] < 0 ? low : high)[i] = heights[i];
      const double next = heights[i] + step;
      const bool is_last = std::abs(step) <= small_step;
      // The ends of the reach are tried as they are, which shows at once if there is no root.
      const double end = step > 0 ? high[i] : low[i];
      const bool is_untried =
          end == (step > 0 ? reach.upper : reach.lower)[height_axis] && !has_tried_end[i];
      const bool is_within = is_last || (low[i] < next && next < high[i]);
      has_tried_end[i] = has_tried_end[i] || (is_untried && !is_within);
      heights[i] = is_within ? next : is_untried ? end : (low[i] + high[i]) / 2;
      has_converged = has_converged && is_last;
      is_stuck = is_stuck && (is_last || high[i] - low[i] < small_step);
    }
    if (is_stuck)
      return has_converged;
  }
  return false;
}

bool GraphChart::map(const ChartPoint *at, const std::size_t n, ClosestPoint *points,
                     double *jacobians) const {
  Points batch{};
  for (std::size_t i = 0; i < n; ++i)
    set_point(batch, i, 0.5 * (on_lid(at[i], false) + on_lid(at[i], true)));
  const bool is_found = find_heights(batch, n);
  Jets jets;
  field->evaluate(batch, n, 0, jets);
  const double unit = half_sides[1] * (is_curve ? 1 : half_sides[0]);
  for (std::size_t i = 0; i < n; ++i) {
    points[i] = level_set_geometry(internal::point_at(batch, i), Jet::load(jets, i), field->dim);
    jacobians[i] = unit / std::abs(points[i].normal[height_axis]);
  }
  return is_found;
}

std::optional<Chart::Location> GraphChart::locate(const Vec3 &point, const double tolerance) const {
  if (box.distance_square({point, point}) > tolerance * tolerance)
    return {};
  const Jet jet = Jet::of(*field, point);
  const double slope = norm(jet.gradient);
  if (!(std::abs(jet.value) <= tolerance * slope))
    return {};
  const Vec3 offset = point - box.center();
  return Location{{is_curve ? 0 : offset[axes[0]] / half_sides[0], offset[axes[1]] / half_sides[1]},
                  (1 / slope) * jet.gradient};
}

} // namespace ibim::internal
