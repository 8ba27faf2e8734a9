#include <ibim/laplace/laplace_solver.h>

#include "laplace/conductors.h"
#include "laplace/problem.h"

namespace ibim {
namespace {
using namespace internal;

/// @param condition The arguments of make_problem().
template <int dim, typename... Condition>
LaplaceSolution<dim> solve_on(Solver &solver, const Options &options, const Targets<dim> &targets,
                              const Condition &...condition) {
  const Team &team = solver.boundary->team();
  return LaplaceSolution<dim>(team.together([&] {
    const Problem problem = make_problem(condition...);
    return solve_once(solver, problem, options, to_target_list(team, targets));
  }));
}

} // namespace

template <int dim>
LaplaceSolver<dim>::LaplaceSolver(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                                  Options options)
    : options(std::move(options)) {
  const Team &team = quadrature.internal_rule()->team();
  solver = team.together([&] {
    return std::make_unique<Solver>(quadrature.internal_rule(),
                                    team.memory_limit(this->options.max_memory));
  });
}

template <int dim>
LaplaceSolver<dim>::LaplaceSolver(LaplaceSolver &&other) noexcept = default;

template <int dim>
LaplaceSolver<dim> &LaplaceSolver<dim>::operator=(LaplaceSolver &&other) noexcept = default;

template <int dim>
LaplaceSolver<dim>::~LaplaceSolver() = default;

template <int dim>
LaplaceSolution<dim> LaplaceSolver<dim>::solve(const Side side,
                                               const BoundaryCondition<dim> &condition,
                                               const Targets<dim> &targets) {
  return solve_on(*solver, options, targets, side, condition);
}

template <int dim>
LaplaceSolution<dim> LaplaceSolver<dim>::solve(const Dielectric<dim> &dielectric,
                                               const Targets<dim> &targets) {
  return solve_on(*solver, options, targets, dielectric);
}

template <int dim>
Capacitance<dim> LaplaceSolver<dim>::capacitance() {
  return Capacitance<dim>(
      solver->boundary->team().together([&] { return conductors_once(*solver, options); }));
}

template class LaplaceSolver<2>;
template class LaplaceSolver<3>;

} // namespace ibim
