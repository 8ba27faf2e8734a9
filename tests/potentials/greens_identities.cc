#include "expectations.h"

#include <ibim/ibim.h>

#include "kernels/screened_kernel.h"
#include "potentials/boundary_sums.h"
#include "shapes.h"

namespace ibim::test {
namespace {
using internal::Vec3;

/// A new kernel is added here.
std::vector<internal::KernelPointer> all_kernels(const unsigned int dim) {
  return {internal::screened_kernel(dim, 0), internal::screened_kernel(dim, 0.5)};
}

/**
 * A solution u of the kernel's equation in the shape has
 *
 *     S[du/dn] - D[u] = u inside, u / 2 on the boundary, and 0 outside.
 *
 * Returns the largest error of that, at the nodes and at all distances from some of them, over the
 * largest u. Here u is the kernel itself, from a source outside.
 */
double error_of_greens_identity(const internal::Boundary &boundary,
                                const internal::KernelPointer &kernel, const Vec3 &source) {
  const auto u = [&](const Vec3 &point) { return (*kernel)(norm_square(point - source)).value; };
  internal::Densities densities;
  for (std::size_t i = 0; i < boundary.size(); ++i) {
    const Vec3 offset = boundary.points[i] - source;
    densities.single_layer.push_back(-(*kernel)(norm_square(offset)).slope *
                                     dot(offset, boundary.normals[i]));
    densities.double_layer.push_back(-u(boundary.points[i]));
  }
  internal::MemoryBudget memory(4e9);
  double error = 0;
  const std::vector<double> traces =
      internal::BoundarySums(boundary, memory)(kernel, densities, false).values;
  for (std::size_t i = 0; i < boundary.size(); ++i)
    error = larger(error, std::abs(traces[i] - u(boundary.points[i]) / 2));

  std::vector<Vec3> targets;
  std::vector<double> exact;
  for (std::size_t i = 0; i < boundary.size(); i += boundary.size() / 20)
    for (const double cells : {-1.5, -0.3, -1e-4, 1e-4, 0.5, 2.}) {
      targets.push_back(boundary.points[i] +
                        cells * boundary.rule->spacing_at(i) * boundary.normals[i]);
      exact.push_back(cells < 0 ? u(targets.back()) : 0);
    }
  const std::vector<double> values =
      internal::TargetSums(boundary, kernel, targets, {}, 1, memory)(densities).values;
  for (std::size_t i = 0; i < targets.size(); ++i)
    error = larger(error, std::abs(values[i] - exact[i]));
  return error / max_norm(densities.double_layer);
}

template <int dim>
void expect_greens_identity(const std::string &level_set, const std::vector<double> &tolerances,
                            const double refinement = 1) {
  // One rule has no estimate. Resolution::for_layer_potentials() holds to this factor.
  constexpr double factor = 5;
  const Vec3 source{{2.4, 1.1, dim == 3 ? 0.9 : 0}};
  for (const double tolerance : tolerances)
    for (const internal::KernelPointer &kernel : all_kernels(dim)) {
      // A given grid follows the curvature alone, and a screened solution varies faster.
      Resolution resolution = Resolution::for_layer_potentials(Tolerance(tolerance));
      resolution.cells_per_radius *= refinement * (1 + 0.4 / kernel->decay_length());
      const ImplicitSurfaceQuadrature<dim - 1> quadrature(LevelSet<dim>(level_set, cube<dim>(2)),
                                                          resolution);
      const internal::Boundary boundary(quadrature.internal_rule());
      EXPECT_LT(error_of_greens_identity(boundary, kernel, source), factor * tolerance)
          << level_set << " to " << tolerance << ", with a shift of " << kernel->shift;
    }
}

// The constants were fitted on the torus and the ellipsoid, and on none of the other shapes.

TEST(GreensIdentity, HoldsForEachKernelInSpace) {
  for (const char *shape : {torus_formula, ellipsoid_formula, "x^4 + y^4 + z^4 - 1",
                            "x^2 + (y - 0.4*x^2)^2 + (z + 0.3*x*y)^2 - 1",
                            "min(x^2 + y^2 + z^2 - 0.64, (x + 1.2)^2 + y^2 + z^2 - 0.04)"})
    expect_greens_identity<3>(shape, {1e-3, 1e-5, 1e-7});
}

TEST(GreensIdentity, HoldsForEachKernelInThePlane) {
  expect_greens_identity<2>("sqrt(x^2 + y^2) - 1 - 0.25*cos(5*atan2(y, x))", {1e-4, 1e-8});
}

TEST(GreensIdentity, HoldsToElevenDigitsOnAGridThatResolvesTheData) {
  // The default grid follows the curvature alone, and here the data or the curvature vary faster.
  for (const char *shape :
       {"sqrt(x^2 + y^2) - 1 - 0.25*cos(5*atan2(y, x))", "(x^2 + y^2)^2 - 2*(x^2 - y^2) - 0.3",
        "x^6 + y^6 - 1", "(x^2 + y^2 - 1)*((x - 0.3)^2 + y^2 - 0.16)"})
    expect_greens_identity<2>(shape, {1e-4, 1e-8, 1e-11}, 3);
}

} // namespace
} // namespace ibim::test
