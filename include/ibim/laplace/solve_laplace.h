#pragma once

#include <ibim/base/non_deduced.h>
#include <ibim/geometry/side.h>
#include <ibim/laplace/conditions.h>
#include <ibim/laplace/laplace_solution.h>

namespace ibim {

/// Several right-hand sides. They share each grid and its sums, and each meets the tolerance.
template <int dim>
std::vector<LaplaceSolution<dim>>
solve_laplace_each(const Geometry<dim - 1, dim> &geometry, Side side,
                   const std::vector<BoundaryCondition<dim>> &conditions,
                   const Options &options = {},
                   const internal::NonDeduced<Targets<dim>> &targets = {});

template <int dim>
std::vector<LaplaceSolution<dim>>
solve_laplace_each(const Geometry<dim - 1, dim> &geometry,
                   const std::vector<Dielectric<dim>> &dielectrics, const Options &options = {},
                   const internal::NonDeduced<Targets<dim>> &targets = {});

/**
 * Solves the Laplace equation on one side of a shape, on grids that are refined until the
 * error is within the tolerance. That is relative to the largest value on the boundary; for
 * gradients, to the largest gradient there, or that value over the shape's size if this is more.
 * Outside, the solution tends to zero in 3D. In 2D it stays bounded, but see Neumann.
 *
 *     const auto u = ibim::solve_laplace(torus, ibim::Side::inside, ibim::Dirichlet<3>("x*y"),
 *                                        ibim::Tolerance(1e-6));
 *
 * @throws InvalidInput if the shape's inside is unbounded, the data are not finite, or the problem
 * has no solution or more than one. An open shape is a screen, and takes only Dirichlet data
 * outside.
 */
template <int dim>
LaplaceSolution<dim> solve_laplace(const Geometry<dim - 1, dim> &geometry, const Side side,
                                   const BoundaryCondition<dim> &condition,
                                   const Options &options = {},
                                   const internal::NonDeduced<Targets<dim>> &targets = {}) {
  return solve_laplace_each<dim>(geometry, side, {condition}, options, targets)[0];
}

/// The same for a dielectric, on both sides.
template <int dim>
LaplaceSolution<dim> solve_laplace(const Geometry<dim - 1, dim> &geometry,
                                   const Dielectric<dim> &dielectric, const Options &options = {},
                                   const internal::NonDeduced<Targets<dim>> &targets = {}) {
  return solve_laplace_each<dim>(geometry, {dielectric}, options, targets)[0];
}

} // namespace ibim
