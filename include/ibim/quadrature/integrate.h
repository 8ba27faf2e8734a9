#pragma once

#include <ibim/base/non_deduced.h>
#include <ibim/base/options.h>
#include <ibim/quadrature/implicit_surface_quadrature.h>
#include <ibim/quadrature/report.h>

namespace ibim {

template <int dim, int spacedim = dim + 1>
struct Integral : Report {
  double value;
  ImplicitSurfaceQuadrature<dim, spacedim> quadrature; ///< The rule that gave it.
};

/**
 * The integral over a curve or a surface, on grids that are refined until it is within the
 * tolerance. That is relative to the integral of the integrand's magnitude, and holds for the
 * result's measure too. The volume's error is relative to the measure times a sixth of the size.
 *
 *     const auto area = ibim::integrate(torus, 1., ibim::Tolerance(1e-9));
 *
 * If the shape is cut, the integrand is also evaluated some cells beyond the cut. Where it has no
 * value there it should return NaN: convergence is then of first order.
 *
 * @throws InvalidInput if the integrand is not finite on the shape.
 */
template <int dim, int spacedim>
Integral<dim, spacedim> integrate(const Geometry<dim, spacedim> &geometry,
                                  const internal::NonDeduced<SurfaceFunction<spacedim>> &integrand,
                                  const Options &options = {});

template <int dim, int spacedim = dim + 1>
struct Integrals : Report {
  std::vector<double> values;
  ImplicitSurfaceQuadrature<dim, spacedim> quadrature;
};

/// The same for several integrands, which share the rules. Each meets the tolerance.
template <int dim, int spacedim>
Integrals<dim, spacedim>
integrate_each(const Geometry<dim, spacedim> &geometry,
               const std::vector<internal::NonDeduced<SurfaceFunction<spacedim>>> &integrands,
               const Options &options = {});

/// The sum on a given rule, with no estimate of its error.
template <int dim, int spacedim>
Integral<dim, spacedim> integrate(const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
                                  const internal::NonDeduced<SurfaceFunction<spacedim>> &integrand);

template <int dim, int spacedim>
Integrals<dim, spacedim>
integrate_each(const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
               const std::vector<internal::NonDeduced<SurfaceFunction<spacedim>>> &integrands);

} // namespace ibim
