#include <ibim/laplace/laplace_solver.h>

#include "laplace/conductors.h"
#include "laplace/polarization.h"
#include "laplace/problem.h"

namespace ibim {
namespace {
using namespace internal;

/// @param condition The arguments of make_problem().
template <int dim, typename... Condition>
LaplaceSolution<dim> solve_on(Solver &solver, const Options &options, const Targets<dim> &targets,
                              const Condition &...condition) {
  const Communicator &comm = solver.boundary->comm();
  return LaplaceSolution<dim>(comm.together([&] {
    Problems problems;
    problems.push_back(make_problem(options, condition...));
    PotentialGoal goal(std::move(problems), to_target_list(comm, targets), options);
    return goal.finish(solve_once(goal, solver))[0];
  }));
}

} // namespace

template <int dim>
LaplaceSolver<dim>::LaplaceSolver(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                                  Options options)
    : options(std::move(options)) {
  const Communicator &comm = quadrature.internal_rule()->comm();
  solver = comm.together([&] {
    return std::make_unique<Solver>(quadrature.internal_rule(),
                                    comm.memory_limit(this->options.max_memory));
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
  return Capacitance<dim>(solver->boundary->comm().together([&] {
    CapacitanceGoal goal(options);
    return goal.finish(solve_once(goal, *solver));
  }));
}

template <int dim>
Polarizability<dim> LaplaceSolver<dim>::polarizability(const std::optional<double> permittivity) {
  return Polarizability<dim>(solver->boundary->comm().together([&] {
    PolarizabilityGoal goal(permittivity.value_or(infinity), options);
    return goal.finish(solve_once(goal, *solver));
  }));
}

template class LaplaceSolver<2>;
template class LaplaceSolver<3>;

} // namespace ibim
