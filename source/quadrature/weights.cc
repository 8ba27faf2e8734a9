#include "quadrature/weights.h"

#include <ibim/base/exceptions.h>

#include "base/batch.h"
#include "base/machine.h"
#include "quadrature/differences.h"
#include "quadrature/tuning.h"

namespace ibim::internal {
namespace {

/**
 * 1 / prod(1 + d kappa_i). Around a curve in 3D the factor 1 + d kappa cos(theta) averages to one
 * on each circle, so the Jacobian can be left out, and the rule is the smoother for it.
 */
double exact_jacobian(const Shape &shape, const ClosestPoint &projection, const double d) {
  if (!shape.is_oriented)
    return 1;
  const double stretch =
      1 + d * (projection.curvature + (shape.dim == 2 ? d * projection.gaussian_curvature : 0));
  const bool is_minimum = stretch > 0 && 2 + d * projection.curvature > 0;
  return is_minimum ? 1 / std::max(stretch, 1 / tuning::tube::largest_jacobian) : 0;
}

} // namespace

Weighting::Weighting(const Shape &shape, const Resolution &resolution, const double spacing,
                     const double offset)
    : half_width(resolution.half_width.value_or(resolution.half_width_in_cells * spacing)),
      beta(std::min(2 * M_PI * resolution.sharpness * half_width / spacing,
                    tuning::tube::largest_beta)),
      shape(shape), spacing(spacing), offset(offset), kernel(resolution.kernel),
      jacobian(resolution.jacobian.value_or(shape.has_only_closest_points ? Jacobian::invariants
                                                                          : Jacobian::exact)),
      window(beta) {
  if (shape.has_only_closest_points && !is_differenced())
    throw InvalidInput("A bare closest point map has no known curvatures or ends. Choose a "
                       "Jacobian by differences.");
  if (jacobian == Jacobian::none && shape.dim + 2 != shape.spacedim())
    throw InvalidInput("Only a curve in 3D can do without a Jacobian. Choose another.");
}

void Weighting::evaluate_kernel(double *distances, const std::size_t n) const {
  const bool is_radial = shape.dim + 2 == shape.spacedim();
  double *const t = distances;
  for (std::size_t i = 0; i < n; ++i)
    t[i] = std::min(std::abs(distances[i] - offset) * (1 / half_width), 1.);
  if (kernel == AveragingKernel::kaiser_bessel)
    window.evaluate(t, n);
  else
    for (std::size_t i = 0; i < n; ++i)
      t[i] = !is_radial ? (1 + std::cos(M_PI * t[i])) / 2
             : t[i] > 0 ? (1 - std::cos(2 * M_PI * t[i])) / (2 * M_PI * t[i])
                        : 0;
  const double scale = !is_radial
                           ? 1 / half_width
                           : 1 / (half_width * half_width *
                                  (kernel == AveragingKernel::cosine ? 1 : window.planar_mass()));
  for (std::size_t i = 0; i < n; ++i)
    t[i] *= scale;
}

std::optional<Vec3> Weighting::weigh(TubeNodes &nodes) const {
  const double cell = std::pow(spacing, shape.spacedim());
  constexpr std::size_t nodes_per_task = 16 * batch_size;
  parallel_for(nodes.projections.size(), nodes_per_task,
               [&](const std::size_t begin, const std::size_t end) {
                 for (std::size_t first = begin; first < end; first += batch_size) {
                   const std::size_t n = std::min(batch_size, end - first);
                   double *const d = &nodes.distances[first];
                   Column jacobians;
                   if (is_differenced())
                     difference_jacobians(shape, jacobian, spacing, &nodes.positions[first],
                                          &nodes.projections[first], n, jacobians.data());
                   else
                     for (std::size_t i = 0; i < n; ++i)
                       jacobians[i] = exact_jacobian(shape, nodes.projections[first + i], d[i]);
                   // A ramp of a whole number of cells leaves no error of first order at an edge
                   // along the grid.
                   for (std::size_t i = 0; i < n && shape.has_rim; ++i)
                     jacobians[i] *= std::clamp(
                         0.5 - shape.beyond_rim(nodes.projections[first + i]) / (2 * spacing), 0.,
                         1.);
                   evaluate_kernel(d, n);
                   for (std::size_t i = 0; i < n; ++i)
                     d[i] = d[i] == 0 ? 0 : d[i] * cell * jacobians[i];
                 }
               });

  std::optional<Vec3> failure;
  for (std::size_t i = 0; is_differenced() && i < nodes.projections.size(); ++i)
    if (std::isnan(nodes.distances[i])) {
      nodes.distances[i] = 0;
      failure = nodes.projections[i].point;
    }

  return failure;
}

/// Without a Jacobian the half ball around an end counts too, with the kernel's mass in it. For
/// the paper's kernel that is eps / 2.
void Weighting::add_end_caps(TubeNodes &nodes) const {
  if (jacobian != Jacobian::none)
    return;
  constexpr std::size_t n_shells = 20'000; // Their error is far below the scheme's own.
  const double thickness = half_width / n_shells;
  std::vector<double> values(n_shells);
  for (std::size_t i = 0; i < n_shells; ++i)
    values[i] = (static_cast<double>(i) + 0.5) * thickness;
  const std::vector<double> radii = values;
  evaluate_kernel(values.data(), n_shells);
  double mass = 0;
  for (std::size_t i = 0; i < n_shells; ++i)
    mass += 2 * M_PI * radii[i] * radii[i] * thickness * values[i];
  for (const ClosestPoint &end : shape.ends)
    if (shape.domain.contains(end.point)) {
      nodes.projections.push_back(end);
      nodes.distances.push_back(-mass);
      nodes.components.push_back(0);
    }
}

} // namespace ibim::internal
