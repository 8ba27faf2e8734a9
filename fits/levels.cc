#include <ibim/geometry/level_set.h>

#include "fits.h"
#include "kernels/laplace_kernel.h"
#include "potentials/boundary_sums.h"
#include "quadrature/levels/levels.h"
#include "quadrature/make_rule.h"

#include <cstdio>

namespace ibim::fits {
namespace {
using namespace internal;

/// The unit circle, graded by six levels towards one point.
std::shared_ptr<const Rule> graded_circle(const double digits, const double width_factor) {
  const LevelSet<2> circle("x^2 + y^2 - 1", dealii::BoundingBox<2>({{-2, -2}, {2, 2}}));
  const Shape &shape = *circle.internal_shape();
  GridPlan plan{LayerDesign::for_digits(digits).resolution()};
  const std::vector<ComponentGroup> groups = plan.survey(shape, {}, infinity);
  const std::shared_ptr<Features> features =
      FeatureSearch{shape, nullptr, groups, {}, true, std::pow(10, -digits)}.run();
  features->width_factor = width_factor;
  constexpr double spacing = 0.01;
  features->spots = {{{{0.6, 0.8, 0}}, spacing / 32 * plan.resolution.cells_per_radius}};
  plan.levels = std::make_shared<Levels>(shape, features, plan.resolution, spacing);
  return make_rule(circle.internal_shape(), groups, plan, {}, infinity);
}

/// The largest error of S[du/dn] - D[u] = u / 2 at the nodes, for u = x^2 - y^2.
double green_error_on(const std::shared_ptr<const Rule> &rule) {
  const Boundary boundary(rule);
  Densities densities;
  for (const Vec3 &p : boundary.points) {
    densities.double_layer.push_back(p[1] * p[1] - p[0] * p[0]);
    densities.single_layer.push_back(-2 * densities.double_layer.back());
  }
  MemoryBudget memory(infinity);
  const Traces traces = BoundarySums(boundary, memory)(laplace_kernel(2), densities, false);
  double error = 0;
  for (std::size_t i = 0; i < boundary.size(); ++i)
    error = std::max(error, std::abs(traces.values[i] + densities.double_layer[i] / 2));
  return error;
}

} // namespace

void fit_levels() {
  constexpr std::array<double, 5> factors{0.7, 0.85, 1, 1.2, 1.4};
  std::puts("The error of Green's identity over 10^-D on a circle with six levels, and the nodes,\n"
            "with the steps so many times as wide as the library's.\n");
  std::printf("%2s", "D");
  for (const double factor : factors)
    std::printf("%16.2f", factor);
  for (const double digits : {3, 5, 7, 9, 11}) {
    std::printf("\n%2.0f", digits);
    for (const double factor : factors) {
      const std::shared_ptr<const Rule> rule = graded_circle(digits, factor);
      std::printf("%9.2g%7zu", green_error_on(rule) * std::pow(10, digits), rule->n_nodes);
    }
  }
  std::puts("");
}

} // namespace ibim::fits
