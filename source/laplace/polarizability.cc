#include <ibim/laplace/polarizability.h>

#include "geometry/to_deal_ii.h"
#include "laplace/polarization.h"
#include "solver/outcome.h"

namespace ibim {

using namespace internal;

template <int dim>
Polarizability<dim>::Polarizability(std::shared_ptr<const Polarization> solved)
    : Report(solved->report), polarization(std::move(solved)) {
  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j < dim; ++j)
      matrix[i][j] = polarization->matrix[i][j];

  if (polarization->permittivity == 0) {
    dealii::Tensor<2, dim> &mass = added_mass.emplace(-matrix);
    for (unsigned int i = 0; i < dim; ++i)
      mass[i][i] -= polarization->displaced_volume;
  }
}

template <int dim>
LaplaceSolution<dim> Polarizability<dim>::potential(const dealii::Tensor<1, dim> &field) const {
  const Vec3 e = to_vec3(field);
  polarization->solutions[0]->comm().together([&] {
    if (!is_finite(e))
      throw InvalidInput("The field is not finite. Give finite numbers.");
  });
  const Solution induced = combine(polarization->solutions, {e.begin(), e.begin() + dim});
  return LaplaceSolution<dim>(outcome_without_estimate(
      induced.with_incident(std::make_shared<Incident>(uniform_field(dim, e, {}))),
      polarization->options, converged));
}

template <int dim>
Polarizability<dim> polarizability(const Geometry<dim - 1, dim> &geometry,
                                   const double permittivity, const Options &options) {
  const Communicator comm(options.communicator);
  return comm.together([&] {
    PolarizabilityGoal goal(permittivity, options);
    return Polarizability<dim>(
        goal.finish(solve_to_tolerance(goal, geometry.internal_shape(), comm)));
  });
}

template <int dim>
Polarizability<dim> polarizability(const Geometry<dim - 1, dim> &geometry, const Options &options) {
  return polarizability(geometry, infinity, options);
}

template class Polarizability<2>;
template class Polarizability<3>;
template Polarizability<2> polarizability(const Geometry<1, 2> &, const Options &);
template Polarizability<3> polarizability(const Geometry<2, 3> &, const Options &);
template Polarizability<2> polarizability(const Geometry<1, 2> &, double, const Options &);
template Polarizability<3> polarizability(const Geometry<2, 3> &, double, const Options &);

} // namespace ibim
