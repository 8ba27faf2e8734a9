#pragma once

#include <ibim/laplace/side.h>
#include <ibim/quadrature/implicit_surface_quadrature.h>
#include <ibim/quadrature/report.h>

#include <deal.II/base/function.h>

#include <vector>

namespace ibim {
namespace internal {
class DirichletSolution;
struct RefinedSolution;
} // namespace internal

/// The condition u = `values` on the boundary.
template <int dim>
struct Dirichlet {
  explicit Dirichlet(SurfaceFunction<dim> values) : values(std::move(values)) {}

  SurfaceFunction<dim> values;
};

/**
 * A harmonic function on one side of a shape, accurate at any distance from it.
 *
 * A point on the other side has the value NaN, unless it is within the tolerance times the shape's
 * size: then it has the boundary's value. Near the boundary the condition's data are evaluated.
 */
template <int dim>
class LaplaceSolution : public dealii::Function<dim> {
public:
  double value(const dealii::Point<dim> &point, unsigned int component = 0) const override;
  void value_list(const std::vector<dealii::Point<dim>> &points, std::vector<double> &values,
                  unsigned int component = 0) const override;

  const Report &report() const { return summary; }

  /// The values at the targets that solve_laplace() was given.
  const std::vector<double> &target_values() const { return at_targets; }

  /// The rule of the final grid.
  ImplicitSurfaceQuadrature<dim - 1, dim> quadrature() const;

  /// The solution at the nodes of that rule.
  dealii::Vector<double> boundary_values() const;

  /// For ibim's own use.
  LaplaceSolution(const internal::RefinedSolution &refined, Tolerance tolerance,
                  const std::vector<dealii::Point<dim>> &targets);

private:
  std::shared_ptr<const internal::DirichletSolution> solution;
  Report summary;
  double slack;
  std::vector<double> at_targets;
};

/**
 * Solves the Laplace equation on one side of a closed shape, on grids that are refined until the
 * error is within the tolerance, relative to the largest boundary value. Outside, the solution
 * tends to zero in 3D and stays bounded in 2D.
 *
 *     const auto u = ibim::solve_laplace(torus, ibim::Side::inside, ibim::Dirichlet<3>("x*y"),
 *                                        ibim::Tolerance(1e-6));
 *
 * The estimate holds everywhere on that side. If there are `targets` it is for those alone, which
 * is cheaper, and often in reach on a rough shape when the other is not.
 *
 * @throws InvalidInput if the shape is open or its inside unbounded, or the data are not finite.
 */
template <int dim>
LaplaceSolution<dim> solve_laplace(const Geometry<dim - 1, dim> &geometry, Side side,
                                   const Dirichlet<dim> &condition, const Options &options = {},
                                   const std::vector<dealii::Point<dim>> &targets = {});

/// The same on a given rule, with no estimate. The tolerance is the linear solver's.
template <int dim>
LaplaceSolution<dim> solve_laplace(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                                   Side side, const Dirichlet<dim> &condition,
                                   const Options &options = {},
                                   const std::vector<dealii::Point<dim>> &targets = {});

} // namespace ibim
