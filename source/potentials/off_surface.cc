#include "potentials/off_surface.h"

#include "base/accumulate.h"

namespace ibim::internal {
namespace {

/// D[1] by the plain kernel: -1 inside a shape with a bounded inside, and 0 outside.
double double_layer_of_one(const Rule &rule, const Vec3 &point) {
  double sum = 0;
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const Vec3 offset = point - rule.feet[i].point;
    sum += rule.weights[i] * dot(offset, rule.feet[i].normal) *
           laplace_kernel(rule.spacedim(), norm_square(offset)).slope;
  }
  return sum;
}

double exact_double_layer_of_one(const Rule &rule, const bool is_inside) {
  return (is_inside ? -1 : 0) + (rule.signed_volume < 0 ? 1 : 0);
}

} // namespace

Location locate(const Rule &rule, const Vec3 &point) {
  // Nearest in cells, since that decides whether the plain kernel will do.
  std::size_t nearest = 0;
  double cells_square = infinity;
  for (const Patch &patch : rule.patches)
    for (std::size_t i = patch.begin; i < patch.end; ++i)
      if (const double square =
              norm_square(point - rule.feet[i].point) / (patch.spacing * patch.spacing);
          square < cells_square) {
        cells_square = square;
        nearest = i;
      }

  Foot foot = rule.feet[nearest];
  const double h = rule.patch_of(nearest).spacing;
  const double w = rule.resolution.half_width_in_cells;
  if (cells_square > (w + 1) * (w + 1)) {
    // Unlike the nearest node's normal, the winding number is not misled by edges.
    const bool is_inside =
        double_layer_of_one(rule, point) < exact_double_layer_of_one(rule, true) + 0.5;
    return {point, nearest, false, foot, (is_inside ? -h : h) * std::sqrt(cells_square)};
  }
  rule.shape->closest_points(&point, &foot, 1, h, 1e-13);
  if (!foot.found())
    foot = rule.feet[nearest];
  foot = rule.shape->plain(foot);
  const double distance =
      std::copysign(norm(point - foot.point), dot(point - foot.point, foot.normal));
  return {point, nearest, std::abs(distance) < w * h, foot, distance};
}

double layer_potential(const Rule &rule, const Densities &densities, const Location &location,
                       const double local_density) {
  const Regularization regularization(rule.resolution);
  double sum = local_density * exact_double_layer_of_one(rule, std::signbit(location.distance));
  for (const Patch &patch : rule.patches) {
    const double depth =
        std::abs(location.distance) / (rule.resolution.half_width_in_cells * patch.spacing);
    const bool is_near = location.is_near && depth < 1 && patch.begin <= location.nearest_node &&
                         location.nearest_node < patch.end;
    const double delta = regularization.delta_in_cells * patch.spacing *
                         (is_near ? std::sqrt(1 - depth * depth) : 1);
    const RegularizedKernel kernel(rule.spacedim(), delta, regularization.n_terms,
                                   is_near ? std::abs(location.distance) / delta : 0);
    const double range = is_near ? kernel.range(0.01 * regularization.accuracy) : 0;
    sum += accumulate(patch.end - patch.begin, [&](const std::size_t k) {
      const std::size_t i = patch.begin + k;
      const Vec3 offset = location.point - rule.feet[i].point;
      const double r_square = norm_square(offset);
      const Radial g =
          r_square < range * range ? kernel(r_square) : laplace_kernel(rule.spacedim(), r_square);
      return std::array{rule.weights[i] * (g.value * densities.single_layer[i] +
                                           g.slope * dot(offset, rule.feet[i].normal) *
                                               (densities.double_layer[i] - local_density))};
    })[0];
  }
  return sum;
}

} // namespace ibim::internal
