#include <ibim/laplace/capacitance.h>

#include <ibim/base/exceptions.h>

#include "base/conversions.h"
#include "base/text.h"
#include "laplace/conductors.h"

namespace ibim {
using namespace internal;

template <int dim>
Capacitance<dim>::Capacitance(std::shared_ptr<const Conductors> solved)
    : Report(solved->report), matrix(solved->bodies.size()), conductors(std::move(solved)) {
  for (const Conductor &body : conductors->bodies)
    bodies.push_back({to_point<dim>(body.centroid), body.measure, body.volume});
  for (std::size_t i = 0; i < bodies.size(); ++i)
    for (std::size_t j = 0; j < bodies.size(); ++j)
      matrix(i, j) = (conductors->charges[i][j] + conductors->charges[j][i]) / 2;
  if (dim == 3)
    value = conductors->total();
}

template <int dim>
double Capacitance<dim>::unit_in_farads(const double length_unit) {
  constexpr double vacuum_permittivity = 8.8541878188e-12; // CODATA 2022
  if (!(length_unit > 0 && length_unit < infinity))
    throw InvalidInput(
        concat("The unit of length is ", length_unit, " metres. Give a positive one."));
  return full_angle(dim) * vacuum_permittivity * (dim == 3 ? length_unit : 1);
}

template <int dim>
LaplaceSolution<dim> Capacitance<dim>::potential(const std::vector<double> &body_potentials) const {
  conductors->solutions[0]->comm().together([&] {
    if (body_potentials.size() != conductors->bodies.size() ||
        !std::isfinite(max_norm(body_potentials)))
      throw InvalidInput(concat("There are ", body_potentials.size(),
                                " potentials. Give a finite one for each of the ",
                                conductors->bodies.size(), " bodies."));
  });
  const Options &options = conductors->options;
  Solution solution = conductors->solutions[0]->comm().together(
      [&] { return conductors->potential(body_potentials); });
  const bool has_converged = solution.solver_error <= options.tolerance.value();
  return LaplaceSolution<dim>(
      outcome_without_estimate(std::move(solution), options, has_converged));
}

template <int dim>
Capacitance<dim> capacitance(const Geometry<dim - 1, dim> &geometry, const Options &options) {
  const Communicator comm(options.communicator);
  return comm.together([&] {
    CapacitanceGoal goal(options);
    return Capacitance<dim>(goal.finish(solve_to_tolerance(goal, geometry.internal_shape(), comm)));
  });
}

template class Capacitance<2>;
template class Capacitance<3>;
template Capacitance<2> capacitance(const Geometry<1, 2> &, const Options &);
template Capacitance<3> capacitance(const Geometry<2, 3> &, const Options &);

} // namespace ibim
