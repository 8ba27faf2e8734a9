#pragma once

#include <ibim/geometry/side.h>
#include <ibim/laplace/capacitance.h>
#include <ibim/laplace/conditions.h>
#include <ibim/laplace/polarizability.h>

namespace ibim {
namespace internal {
class Solver;
}

/**
 * Solves any number of problems on one given quadrature, which share its set-up. Data may be values
 * at its nodes. No error is estimated: the tolerance is the linear solver's, and a result's
 * warnings say if that was missed. It works on the quadrature's ranks, for one thread at a time on
 * each.
 */
template <int dim>
class LaplaceSolver {
public:
  /// @param quadrature Made with Resolution::for_layer_potentials().
  /// @param options Their communicator is not read.
  explicit LaplaceSolver(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                         Options options = {});
  LaplaceSolver(LaplaceSolver &&other) noexcept;
  LaplaceSolver &operator=(LaplaceSolver &&other) noexcept;
  ~LaplaceSolver();

  LaplaceSolution<dim> solve(Side side, const BoundaryCondition<dim> &condition,
                             const Targets<dim> &targets = {});
  LaplaceSolution<dim> solve(const Dielectric<dim> &dielectric, const Targets<dim> &targets = {});
  Capacitance<dim> capacitance();

  /// @param permittivity Relative to that outside. Without it, the bodies are conductors.
  Polarizability<dim> polarizability(std::optional<double> permittivity = {});

private:
  Options options;
  std::unique_ptr<internal::Solver> solver;
};

} // namespace ibim
