#include "torus.h"

#include <ibim/geometry/level_set.h>

#include "base/max_norm.h"
#include "base/text.h"
#include "kernels/laplace_kernel.h"
#include "potentials/boundary_sums.h"

namespace ibim::fits {
using namespace internal;

Torus::Torus()
    : shape(LevelSet<3>(
                concat("(sqrt(x^2 + y^2) - ", major_radius, ")^2 + z^2 - ", minor_radius, "^2"),
                dealii::BoundingBox<3>({{-2, -2, -1}, {2, 2, 1}}))
                .internal_shape()),
      groups(survey(*shape, {})) {}

std::shared_ptr<const Rule> Torus::rule(const Resolution &resolution,
                                        const unsigned int shift) const {
  return make_rule(shape, groups, {resolution, 1, shift}, Communicator(), infinity);
}

double Torus::area_error(const Resolution &resolution) const {
  constexpr unsigned int n_shifts = 6;
  constexpr double area = 4 * M_PI * M_PI * major_radius * minor_radius;
  double error = 0;
  for (unsigned int shift = 0; shift < n_shifts; ++shift)
    error = larger(error, std::abs(rule(resolution, shift)->measure / area - 1));
  return error;
}

double Torus::green_error(const LayerDesign &design, const double sharpness) const {
  Resolution resolution = design.resolution();
  resolution.sharpness = sharpness;
  const auto nodes = std::make_shared<Rule>(*rule(resolution));
  nodes->resolution = design.resolution(); // A Boundary refuses a sharper window than the design's.
  Boundary boundary(nodes, design);
  boundary.accuracy /= 10;

  // u = exp(sqrt(2) x) cos(y + z)
  Densities densities;
  for (std::size_t i = 0; i < boundary.size(); ++i) {
    const Vec3 &p = boundary.points[i];
    const double u = std::exp(M_SQRT2 * p[0]) * std::cos(p[1] + p[2]);
    const double across = -std::exp(M_SQRT2 * p[0]) * std::sin(p[1] + p[2]);
    densities.single_layer.push_back(dot({{M_SQRT2 * u, across, across}}, boundary.normals[i]));
    densities.double_layer.push_back(-u);
  }
  MemoryBudget memory(infinity);
  std::vector<double> residuals =
      BoundarySums(boundary, memory)(laplace_kernel(3), densities, false).values;
  for (std::size_t i = 0; i < residuals.size(); ++i)
    residuals[i] += densities.double_layer[i] / 2;
  return max_norm(residuals) / max_norm(densities.double_layer);
}

} // namespace ibim::fits
