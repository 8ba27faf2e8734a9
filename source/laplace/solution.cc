#include "laplace/solution.h"

#include "potentials/normal_derivatives.h"

namespace ibim::internal {

PointPotentials Solution::induced(TargetSums &sums) const {
  PointPotentials result = sums(densities());
  for (double &value : result.values)
    value += constant;
  return result;
}

void Solution::add_incident(const std::vector<Vec3> &points, PointPotentials &potentials) const {
  if (!incident)
    return;
  const PointPotentials given = (*incident)(points, !potentials.gradients.empty());
  for (std::size_t i = 0; i < points.size(); ++i)
    potentials.values[i] += given.values[i];
  for (std::size_t i = 0; i < given.gradients.size(); ++i)
    potentials.gradients[i] = potentials.gradients[i] + given.gradients[i];
}

Solution Solution::without_incident() const {
  Solution result = *this;
  if (incident) {
    const Traces given = incident->traces(*boundary);
    for (std::size_t i = 0; i < boundary->size(); ++i) {
      result.traces.values[i] -= given.values[i];
      result.traces.fluxes[i] -= given.fluxes[i];
    }
    result.incident = nullptr;
  }
  return result;
}

std::vector<double> Solution::normal_derivatives(const double max_bytes) const {
  if (!representation.has_any_double_layer())
    return traces.fluxes;
  return internal::normal_derivatives(*boundary, densities(), side.value_or(Side::outside),
                                      has_lone_sheets, max_bytes);
}

Solution combine(const std::vector<std::shared_ptr<const Solution>> &solutions,
                 const std::vector<double> &factors) {
  const auto add = [](std::vector<double> &to, const double factor,
                      const std::vector<double> &from) {
    to.resize(from.size());
    for (std::size_t i = 0; i < from.size(); ++i)
      to[i] += factor * from[i];
  };
  Solution sum;
  sum.boundary = solutions[0]->boundary;
  sum.representation = solutions[0]->representation;
  sum.side = solutions[0]->side;
  sum.has_lone_sheets = solutions[0]->has_lone_sheets;
  for (std::size_t k = 0; k < solutions.size(); ++k) {
    add(sum.unknowns, factors[k], solutions[k]->unknowns);
    add(sum.traces.values, factors[k], solutions[k]->traces.values);
    add(sum.traces.fluxes, factors[k], solutions[k]->traces.fluxes);
    sum.constant += factors[k] * solutions[k]->constant;
  }
  sum.largest_value = sum.comm().max(max_norm(sum.traces.values));
  return sum;
}

} // namespace ibim::internal
