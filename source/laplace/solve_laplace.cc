#include <ibim/laplace/solve_laplace.h>

#include <ibim/laplace/laplace_solver.h>

#include "base/machine.h"
#include "laplace/conductors.h"
#include "laplace/problem.h"
#include "laplace/refined_solve.h"
#include "potentials/to_deal_ii.h"

namespace ibim {
namespace {
using namespace internal;

template <int dim>
TargetList to_list(const Team &team, const Targets<dim> &targets) {
  return {to_targets(targets.points), team.any(targets.wanted == Wanted::values_and_gradients),
          team.all(targets.is_everywhere || targets.points.empty())};
}

template <int dim>
std::vector<LaplaceSolution<dim>> solve_all(const Geometry<dim - 1, dim> &geometry,
                                            const std::vector<Problem> &problems,
                                            const Options &options, const Targets<dim> &targets) {
  const Team team(options.communicator);
  const auto outcomes = team.together([&] {
    return solve_to_tolerance(geometry.internal_shape(), problems, options, team,
                              to_list(team, targets));
  });
  return std::vector<LaplaceSolution<dim>>(outcomes.begin(), outcomes.end());
}

template <int dim>
LaplaceSolution<dim> solve_on(Solver &solver, const Problem &problem, const Options &options,
                              const Targets<dim> &targets) {
  const Team &team = solver.boundary->team();
  return LaplaceSolution<dim>(
      team.together([&] { return solve_once(solver, problem, options, to_list(team, targets)); }));
}

} // namespace

template <int dim>
std::vector<LaplaceSolution<dim>>
solve_laplace_each(const Geometry<dim - 1, dim> &geometry, const Side side,
                   const std::vector<BoundaryCondition<dim>> &conditions, const Options &options,
                   const GivenTargets<dim> &targets) {
  std::vector<Problem> problems(conditions.size());
  std::transform(conditions.begin(), conditions.end(), problems.begin(),
                 [&](const BoundaryCondition<dim> &each) { return make_problem(side, each); });
  return solve_all(geometry, problems, options, targets);
}

template <int dim>
std::vector<LaplaceSolution<dim>>
solve_laplace_each(const Geometry<dim - 1, dim> &geometry,
                   const std::vector<Dielectric<dim>> &dielectrics, const Options &options,
                   const GivenTargets<dim> &targets) {
  std::vector<Problem> problems(dielectrics.size());
  std::transform(dielectrics.begin(), dielectrics.end(), problems.begin(),
                 [](const Dielectric<dim> &each) { return make_problem(each); });
  return solve_all(geometry, problems, options, targets);
}

template <int dim>
LaplaceSolver<dim>::LaplaceSolver(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                                  Options given)
    : options(std::move(given)) {
  const Team &team = quadrature.internal_rule()->team();
  solver = team.together([&] {
    return std::make_shared<Solver>(quadrature.internal_rule(),
                                    team.memory_limit(options.max_memory));
  });
}

template <int dim>
LaplaceSolution<dim> LaplaceSolver<dim>::solve(const Side side,
                                               const BoundaryCondition<dim> &condition,
                                               const Targets<dim> &targets) {
  return solve_on(*solver, make_problem(side, condition), options, targets);
}

template <int dim>
LaplaceSolution<dim> LaplaceSolver<dim>::solve(const Dielectric<dim> &dielectric,
                                               const Targets<dim> &targets) {
  return solve_on(*solver, make_problem(dielectric), options, targets);
}

template <int dim>
Capacitance<dim> LaplaceSolver<dim>::capacitance() {
  return Capacitance<dim>(
      solver->boundary->team().together([&] { return conductors_once(*solver, options); }));
}

template class LaplaceSolver<2>;
template class LaplaceSolver<3>;

template std::vector<LaplaceSolution<2>>
solve_laplace_each(const Geometry<1, 2> &, Side, const std::vector<BoundaryCondition<2>> &,
                   const Options &, const Targets<2> &);
template std::vector<LaplaceSolution<3>>
solve_laplace_each(const Geometry<2, 3> &, Side, const std::vector<BoundaryCondition<3>> &,
                   const Options &, const Targets<3> &);
template std::vector<LaplaceSolution<2>> solve_laplace_each(const Geometry<1, 2> &,
                                                            const std::vector<Dielectric<2>> &,
                                                            const Options &, const Targets<2> &);
template std::vector<LaplaceSolution<3>> solve_laplace_each(const Geometry<2, 3> &,
                                                            const std::vector<Dielectric<3>> &,
                                                            const Options &, const Targets<3> &);

} // namespace ibim
