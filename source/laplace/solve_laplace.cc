#include <ibim/laplace/solve_laplace.h>

#include <ibim/base/exceptions.h>

#include "laplace/problem.h"

namespace ibim {
namespace {
using namespace internal;

template <int dim>
std::array<double, 2> screening_of(const BoundaryCondition<dim> &condition) {
  return {condition.screening, condition.screening};
}

template <int dim>
std::array<double, 2> screening_of(const Dielectric<dim> &dielectric) {
  return {dielectric.screening_inside, dielectric.screening_outside};
}

/// @param side Given before each condition to make_problem(), or nothing for a dielectric.
template <int dim, typename Condition, typename... Sides>
std::vector<LaplaceSolution<dim>>
solve_all(const Geometry<dim - 1, dim> &geometry, const std::vector<Condition> &conditions,
          const Options &options, const Targets<dim> &targets, const Sides... side) {
  if (conditions.empty())
    return {};
  const Communicator comm(options.communicator);
  const auto outcomes = comm.together([&] {
    Problems problems;
    for (const Condition &condition : conditions) {
      problems.push_back(make_problem(options, side..., condition));
      if (screening_of(condition) != screening_of(conditions[0]))
        throw InvalidInput("Problems that are solved together share their sums. Give them the same "
                           "screening, or solve them one by one.");
    }
    PotentialGoal goal(std::move(problems), to_target_list(comm, targets), options);
    return goal.finish(solve_to_tolerance(goal, geometry.internal_shape(), comm));
  });
  return std::vector<LaplaceSolution<dim>>(outcomes.begin(), outcomes.end());
}

} // namespace

template <int dim>
std::vector<LaplaceSolution<dim>>
solve_laplace_each(const Geometry<dim - 1, dim> &geometry, const Side side,
                   const std::vector<BoundaryCondition<dim>> &conditions, const Options &options,
                   const NonDeduced<Targets<dim>> &targets) {
  return solve_all(geometry, conditions, options, targets, side);
}

template <int dim>
std::vector<LaplaceSolution<dim>>
solve_laplace_each(const Geometry<dim - 1, dim> &geometry,
                   const std::vector<Dielectric<dim>> &dielectrics, const Options &options,
                   const NonDeduced<Targets<dim>> &targets) {
  return solve_all(geometry, dielectrics, options, targets);
}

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
