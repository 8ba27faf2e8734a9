#include "laplace/equation.h"

namespace ibim::internal {

bool Representation::has_any_double_layer() const {
  return std::find(has_double_layer.begin(), has_double_layer.end(), true) !=
         has_double_layer.end();
}

Densities Representation::densities(const Rule &rule, const std::vector<double> &unknowns) const {
  Densities result{large_vector(rule.size()),
                   large_vector(has_any_double_layer() ? rule.size() : 0)};
  parallel_each(rule.size(), [&](const std::size_t i) {
    result.single_layer[i] = single_factors[rule.components[i]] * unknowns[i];
    if (has_double_layer[rule.components[i]])
      result.double_layer[i] = unknowns[i];
  });
  return result;
}

Equation::Equation(const Boundary &boundary, const Topology &topology)
    : of_value(boundary.size()), of_unknown(boundary.size()), right_hand_side(boundary.size()),
      constraint_of(topology.components.size()) {
  for (const Component &component : topology.components)
    representation.single_factors.push_back(1 / component.length);
  representation.has_double_layer.resize(topology.components.size());
}

} // namespace ibim::internal
