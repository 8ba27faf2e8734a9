#include <ibim/laplace/laplace_solution.h>

#include <ibim/base/exceptions.h>

#include "potentials/to_deal_ii.h"
#include "solver/outcome.h"

namespace ibim {
using namespace internal;

template <int dim>
PointValues<dim> LaplaceSolution<dim>::evaluate(const std::vector<dealii::Point<dim>> &points,
                                                const Wanted wanted) const {
  const Communicator &comm = outcome->solution->comm();
  return comm.together([&] {
    return to_point_values<dim>(
        outcome->evaluate(to_targets(points), any_wants_gradients(comm, wanted)), wanted);
  });
}

template <int dim>
double LaplaceSolution<dim>::value(const dealii::Point<dim> &point,
                                   const unsigned int /*component*/) const {
  return evaluate({point}).values[0];
}

template <int dim>
void LaplaceSolution<dim>::value_list(const std::vector<dealii::Point<dim>> &points,
                                      std::vector<double> &values,
                                      const unsigned int /*component*/) const {
  values = evaluate(points).values;
}

template <int dim>
dealii::Tensor<1, dim> LaplaceSolution<dim>::gradient(const dealii::Point<dim> &point,
                                                      const unsigned int /*component*/) const {
  return evaluate({point}, Wanted::values_and_gradients).gradients[0];
}

template <int dim>
void LaplaceSolution<dim>::gradient_list(const std::vector<dealii::Point<dim>> &points,
                                         std::vector<dealii::Tensor<1, dim>> &gradients,
                                         const unsigned int /*component*/) const {
  gradients = evaluate(points, Wanted::values_and_gradients).gradients;
}

template <int dim>
void LaplaceSolution<dim>::vector_value_list(const std::vector<dealii::Point<dim>> &points,
                                             std::vector<dealii::Vector<double>> &values) const {
  const Communicator &comm = outcome->solution->comm();
  const std::vector<double> found = comm.together([&] {
    return outcome->recent_values(to_targets(points), [&](const std::vector<Vec3> &missing) {
      return comm.all(missing.empty())
                 ? std::vector<double>()
                 : outcome->evaluate(missing, any_wants_gradients(comm, Wanted::values)).values;
    });
  });
  for (std::size_t i = 0; i < found.size(); ++i)
    values[i][0] = found[i];
}

template <int dim>
void LaplaceSolution<dim>::vector_gradient_list(
    const std::vector<dealii::Point<dim>> &points,
    std::vector<std::vector<dealii::Tensor<1, dim>>> &gradients) const {
  const auto found = evaluate(points, Wanted::values_and_gradients).gradients;
  for (std::size_t i = 0; i < found.size(); ++i)
    gradients[i][0] = found[i];
}

template <int dim>
const Report &LaplaceSolution<dim>::report() const {
  return outcome->report;
}

template <int dim>
std::optional<Side> LaplaceSolution<dim>::side() const {
  return outcome->solution->side();
}

template <int dim>
PointValues<dim> LaplaceSolution<dim>::at_targets() const {
  PointPotentials found = outcome->induced;
  if (const auto &incident = outcome->solution->potentials[0].incident)
    incident->add(outcome->targets->points, found);
  return to_point_values<dim>(std::move(found), Wanted::values_and_gradients);
}

template <int dim>
LaplaceSolution<dim> LaplaceSolution<dim>::induced() const {
  return LaplaceSolution(std::make_shared<Outcome>(outcome->without_incident()));
}

template <int dim>
ImplicitSurfaceQuadrature<dim - 1, dim> LaplaceSolution<dim>::quadrature() const {
  return ImplicitSurfaceQuadrature<dim - 1, dim>(outcome->solution->boundary->rule);
}

template <int dim>
dealii::Vector<double> LaplaceSolution<dim>::boundary_values() const {
  const std::vector<double> &values = outcome->solution->traces.values;
  return dealii::Vector<double>(values.begin(), values.end());
}

template <int dim>
dealii::Vector<double> LaplaceSolution<dim>::normal_derivatives() const {
  const std::vector<double> values = outcome->solution->comm().together(
      [&] { return outcome->solution->normal_derivatives(outcome->max_bytes); });
  return dealii::Vector<double>(values.begin(), values.end());
}

template <int dim>
std::array<dealii::Vector<double>, 2> LaplaceSolution<dim>::surface_charges() const {
  if (side() != Side::outside)
    throw InvalidInput(
        "Only a solution outside a shape has a conductor's charges. Use normal_derivatives().");
  dealii::Vector<double> front = normal_derivatives();
  front *= -1;

  // Both sides' charges add up to the single layer's density.
  const Solution &solution = *outcome->solution;
  dealii::Vector<double> back(front.size());
  for (std::size_t i = 0; i < back.size(); ++i)
    if (solution.boundary->rule->is_on_screen(i))
      back[i] = solution.potentials[0].densities.single_layer[i] - front[i];
  return {std::move(front), std::move(back)};
}

template class LaplaceSolution<2>;
template class LaplaceSolution<3>;

} // namespace ibim
