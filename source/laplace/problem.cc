#include "laplace/problem.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "kernels/screened_kernel.h"
#include "laplace/dielectric_problem.h"
#include "laplace/robin_problem.h"
#include "potentials/to_deal_ii.h"

namespace ibim::internal {
namespace {

template <int dim>
Incident without_charges(const Dielectric<dim> &dielectric) {
  const KernelPointer kernel = screened_kernel(dim, dielectric.screening_outside);
  if (dielectric.formula)
    return formula_incident(kernel, *dielectric.formula);
  Incident incident{kernel};
  if (dielectric.function == nullptr)
    return incident;
  if (dielectric.function->n_components != 1)
    throw InvalidInput("The incident potential has several components. Give a scalar function.");
  incident.is_callers_field = true;
  incident.field = [function = dielectric.function](const std::vector<Vec3> &at,
                                                    PointPotentials &found) {
    std::vector<dealii::Point<dim>> points(at.size());
    std::transform(at.begin(), at.end(), points.begin(), to_point<dim>);
    function->value_list(points, found.values);
    std::vector<dealii::Tensor<1, dim>> gradients(found.gradients.size());
    if (!gradients.empty())
      function->gradient_list(points, gradients);
    for (std::size_t i = 0; i < gradients.size(); ++i)
      found.gradients[i] = to_vec3(gradients[i]);
  };
  return incident;
}

} // namespace

template <int dim>
std::unique_ptr<Problem> make_problem(const Options &options, const Side side,
                                      const BoundaryCondition<dim> &condition) {
  const auto copy = [](const SurfaceFunction<dim> &function) {
    const auto owner = std::make_shared<SurfaceFunction<dim>>(function);
    return std::shared_ptr<const NodeFunction>(owner, &owner->internal_function());
  };
  return std::make_unique<RobinProblem>(
      screened_kernel(dim, condition.screening), side,
      RobinProblem::Coefficients{copy(condition.a), copy(condition.b), copy(condition.g)},
      options.tolerance.value());
}

template <int dim>
std::unique_ptr<Problem> make_problem(const Options & /*options*/,
                                      const Dielectric<dim> &dielectric) {
  for (const double permittivity : {dielectric.inside, dielectric.outside})
    if (!(permittivity > 0 && permittivity < infinity))
      throw InvalidInput(concat("A permittivity is ", permittivity,
                                ". Give a positive, finite one for each side."));
  Incident given = without_charges(dielectric);
  for (const auto &[position, charge] : dielectric.charges) {
    given.poles.push_back({to_vec3(position), charge});
    if (!std::isfinite(charge + norm_square(given.poles.back().position)))
      throw InvalidInput(concat("The charge of ", charge, " at ", point_text(position, dim),
                                " is not finite. Give finite numbers."));
  }
  return std::make_unique<DielectricProblem>(dielectric.inside, dielectric.outside,
                                             screened_kernel(dim, dielectric.screening_inside),
                                             std::move(given));
}

template <int dim>
TargetList to_target_list(const Communicator &comm, const Targets<dim> &targets) {
  return {to_targets(targets.points), any_wants_gradients(comm, targets.wanted),
          comm.all(targets.is_everywhere || targets.points.empty())};
}

template TargetList to_target_list(const Communicator &, const Targets<2> &);
template TargetList to_target_list(const Communicator &, const Targets<3> &);
template std::unique_ptr<Problem> make_problem(const Options &, Side, const BoundaryCondition<2> &);
template std::unique_ptr<Problem> make_problem(const Options &, Side, const BoundaryCondition<3> &);
template std::unique_ptr<Problem> make_problem(const Options &, const Dielectric<2> &);
template std::unique_ptr<Problem> make_problem(const Options &, const Dielectric<3> &);

} // namespace ibim::internal
