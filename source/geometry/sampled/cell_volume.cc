#include "geometry/sampled/cell_volume.h"

namespace ibim::internal {
namespace {

/// A cube is halved until the function is monotone in it: until its gradient changes across the
/// cube by less than this share of itself.
constexpr double largest_gradient_change = 0.8;

/// And until the normal turns by less than this angle across it. That gives the volume of a vessel
/// one voxel wide to 0.3%.
constexpr double largest_turn = 0.5;

/// And until the function rises by less than this across it. A smoothed mask rises by one in all,
/// so a steep one has fine detail, even where its Hessian happens to vanish. A thick body has 0.29.
constexpr double largest_rise = 0.32;

/// The square of the Hessian's Frobenius norm.
double bend_square(const Jet &jet) {
  return norm_square(jet.hessian[0]) + norm_square(jet.hessian[1]) + norm_square(jet.hessian[2]);
}

/// The sum of the squares of the level set's principal curvatures.
double curvature_square(const Jet &jet) {
  const Vec3 normal = (1 / norm(jet.gradient)) * jet.gradient;
  const Vec3 turn{
      {dot(jet.hessian[0], normal), dot(jet.hessian[1], normal), dot(jet.hessian[2], normal)}};
  return (bend_square(jet) - 2 * norm_square(turn) + std::pow(dot(turn, normal), 2)) /
         norm_square(jet.gradient);
}

/// The unit cube's corner of this number, from its centre.
Vec3 corner_offset(const unsigned int corner, const unsigned int dim) {
  Vec3 offset{};
  for (unsigned int axis = 0; axis < dim; ++axis)
    offset[axis] = (corner >> axis & 1) - 0.5;
  return offset;
}

/// The mean of max(t, 0) over the interval of this width around `middle`, and its derivative.
std::array<double, 2> mean_positive_part(const double middle, const double width) {
  if (std::abs(middle) >= width / 2)
    return {std::max(middle, 0.), middle > 0 ? 1. : 0.};
  const double positive = middle + width / 2;
  return {positive * positive / (2 * width), positive / width};
}

/**
 * For the quadratic function of a jet, in a cube whose centre is `offset` from the jet's point. The
 * cube is split into 2^(dim - 1) columns along the steepest axis. Each is filled to the mean height
 * of the zero set in it, less what that reaches beyond the column's ends by its tilt.
 */
InsideVolume volume_by_columns(const Jet &jet, const Vec3 &offset, const double side,
                               const unsigned int dim) {
  const unsigned int axis = steepest_axis(jet.gradient);
  const double width = side / 2;
  const double base = std::pow(width, dim - 1);
  Vec3 across = jet.gradient;
  across[axis] = 0;
  const double tilt = width * norm(across) / std::abs(jet.gradient[axis]);
  // Along the zero set's tangent plane, the function's mean over a column exceeds its value in the
  // middle by this.
  double mean_bend = 0;
  for (unsigned int other = 0; other < dim; ++other) {
    Vec3 tangent{};
    tangent[other] = 1;
    tangent[axis] -= jet.gradient[other] / jet.gradient[axis];
    mean_bend += width * width / 24 * jet.second_derivative(tangent);
  }

  InsideVolume volume;
  for (unsigned int corner = 0; corner < 1U << dim; ++corner) {
    if ((corner >> axis & 1) != 0)
      continue;
    Vec3 middle = offset + width * corner_offset(corner, dim);
    middle[axis] = offset[axis];
    // Along the column's middle the function is a + b t + c t^2 / 2.
    const double a =
        jet.value + dot(jet.gradient, middle) + jet.second_derivative(middle) / 2 + mean_bend;
    const double b = jet.gradient[axis] + dot(jet.hessian[axis], middle);
    const double c = jet.hessian[axis][axis];
    if (const double slope = std::sqrt(std::max(b * b - 2 * a * c, 0.)); slope > 0) {
      const double height = side / 2 - 2 * a / (std::abs(b) + slope);
      const auto [over_floor, floor_rate] = mean_positive_part(height, tilt);
      const auto [over_top, top_rate] = mean_positive_part(height - side, tilt);
      volume += {base * (over_floor - over_top), base * (floor_rate - top_rate) / slope};
    } else if (a < 0)
      volume.value += base * side;
  }
  return volume;
}

} // namespace

void measure_inside(const SplineField<float> &spline, const Vec3 &center, const double side,
                    const double smallest_side, const TakeVolume &take) {
  const Jet jet = spline.jet_at_index(center);
  const double slope = norm(jet.gradient);
  const double bend = std::sqrt(bend_square(jet));
  const double radius = side * std::sqrt(spline.dim) / 2;
  if (std::abs(jet.value) > (slope + bend * radius / 2) * radius) {
    if (jet.value < 0)
      take(center, jet.gradient, {std::pow(side, spline.dim), 0});
    return;
  }
  if (side <= smallest_side)
    return take(center, jet.gradient, volume_by_columns(jet, {}, side, spline.dim));
  if (bend * side < largest_gradient_change * slope) {
    // Across a thin wall the cubic terms are large, so the expansion is about a point on it.
    const Vec3 offset = (jet.value / (slope * slope)) * jet.gradient;
    if (const Jet on_zero_set = spline.jet_at_index(center - offset);
        curvature_square(on_zero_set) < std::pow(largest_turn / side, 2) &&
        norm(on_zero_set.gradient) * side < largest_rise)
      return take(center - offset, jet.gradient,
                  volume_by_columns(on_zero_set, offset, side, spline.dim));
  }
  for (unsigned int corner = 0; corner < 1U << spline.dim; ++corner)
    measure_inside(spline, center + (side / 2) * corner_offset(corner, spline.dim), side / 2,
                   smallest_side, take);
}

} // namespace ibim::internal
