#include "laplace/problem.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "potentials/to_deal_ii.h"

namespace ibim::internal {
namespace {

template <int dim>
Incident without_charges(const Dielectric<dim> &dielectric) {
  if (dielectric.formula)
    return formula_incident(dim, *dielectric.formula);
  if (dielectric.function == nullptr)
    return {dim};
  if (dielectric.function->n_components != 1)
    throw InvalidInput("The incident potential has several components. Give a scalar function.");
  return {dim,
          [function = dielectric.function](const std::vector<Vec3> &at, PointPotentials &found) {
            std::vector<dealii::Point<dim>> points(at.size());
            std::transform(at.begin(), at.end(), points.begin(), to_point<dim>);
            function->value_list(points, found.values);
            std::vector<dealii::Tensor<1, dim>> gradients(found.gradients.size());
            if (!gradients.empty())
              function->gradient_list(points, gradients);
            for (std::size_t i = 0; i < gradients.size(); ++i)
              found.gradients[i] = to_vec3(gradients[i]);
          }};
}

/// Divides each pole's strength by the permittivity where it is.
void place_poles(std::vector<Incident::Pole> &poles, const Boundary &boundary, const double inside,
                 const double outside) {
  if (poles.empty())
    return;
  std::vector<Vec3> positions(poles.size());
  std::transform(poles.begin(), poles.end(), positions.begin(),
                 [](const Incident::Pole &pole) { return pole.position; });
  const double slack = 1e3 * boundary.rule->shape->domain.slack;
  const auto sides_from = [&](const Side side) {
    const std::vector<Vec3> own = boundary.comm().is_first() ? positions : std::vector<Vec3>();
    return boundary.comm().gather<Side>(
        TargetSums(boundary, own, {false, side, slack}, 0, infinity).find_sides());
  };
  const std::vector<Side> from_inside = sides_from(Side::inside);
  const std::vector<Side> from_outside = sides_from(Side::outside);
  for (std::size_t i = 0; i < poles.size(); ++i) {
    if (from_inside[i] != from_outside[i])
      throw InvalidInput(concat("The charge at ", point_text(positions[i], boundary.dim()),
                                " is on the boundary. Move it to one side."));
    poles[i].strength /= from_inside[i] == Side::inside ? inside : outside;
  }
}

} // namespace

template <int dim>
Problem make_problem(const Side side, const BoundaryCondition<dim> &condition) {
  return [=](const Boundary &boundary, const Topology &topology) {
    const auto values = [&](const SurfaceFunction<dim> &function, const char *name) {
      return boundary.rule->values(function.internal_function(), name).values;
    };
    Equation equation = robin_equation(boundary, topology, side,
                                       {values(condition.a, "Robin coefficient A"),
                                        values(condition.b, "Robin coefficient B"),
                                        values(condition.g, "boundary condition's value")});
    equation.has_zero_data = boundary.rule->is_proved_zero(condition.g.internal_function());
    return equation;
  };
}

template <int dim>
Problem make_problem(const Dielectric<dim> &dielectric) {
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
  return [given, is_callers = dielectric.function != nullptr, inside = dielectric.inside,
          outside = dielectric.outside](const Boundary &boundary, const Topology &topology) {
    if (is_callers)
      require_true_gradient(given.field, boundary);
    const auto incident = std::make_shared<Incident>(given);
    place_poles(incident->poles, boundary, inside, outside);
    Equation equation = dielectric_equation(boundary, topology, inside, outside, incident);
    // A harmonic function has no spike on the boundary that all nodes could miss.
    equation.has_zero_data = true;
    return equation;
  };
}

template <int dim>
TargetList to_target_list(const Communicator &comm, const Targets<dim> &targets) {
  return {to_targets(targets.points), any_wants_gradients(comm, targets.wanted),
          comm.all(targets.is_everywhere || targets.points.empty())};
}

template TargetList to_target_list(const Communicator &, const Targets<2> &);
template TargetList to_target_list(const Communicator &, const Targets<3> &);
template Problem make_problem(Side, const BoundaryCondition<2> &);
template Problem make_problem(Side, const BoundaryCondition<3> &);
template Problem make_problem(const Dielectric<2> &);
template Problem make_problem(const Dielectric<3> &);

} // namespace ibim::internal
