#include "laplace/equation.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// The induced charge on each component, by Gauss's law from the inside out.
std::vector<double> induced_charges(const Boundary &boundary, const Topology &topology,
                                    const std::vector<double> &incident_fluxes,
                                    const double ratio) {
  const Rule &rule = *boundary.rule;
  std::vector<double> fluxes(topology.unbounded());
  std::vector<double> magnitudes(topology.unbounded());
  for (std::size_t i = 0; i < rule.size(); ++i) {
    fluxes[rule.components[i]] += rule.weights[i] * incident_fluxes[i];
    magnitudes[rule.components[i]] += rule.weights[i] * std::abs(incident_fluxes[i]);
  }
  fluxes = rule.team().sum_each(fluxes);
  magnitudes = rule.team().sum_each(magnitudes);

  std::vector<double> charges(topology.unbounded());
  std::vector<double> enclosed(topology.unbounded() + 1);
  for (const unsigned int c : topology.innermost_first) {
    const Component &component = topology.components[c];
    // A flux that the rule cannot tell from zero is zero. A high contrast would amplify its error.
    const double noise = 10 * boundary.accuracy + 3 * norm(component.opening) / component.measure;
    const double flux = std::abs(fluxes[c]) < noise * magnitudes[c] ? 0 : fluxes[c];
    charges[c] = component.is_cavity ? (flux + enclosed[c]) * (1 / ratio - 1)
                                     : (flux - enclosed[c]) * (1 - ratio);
    enclosed[component.parent] += enclosed[c] + charges[c];
  }
  return charges;
}

} // namespace

Equation dielectric_equation(const Boundary &boundary, const Topology &topology,
                             const double inside, const double outside,
                             std::shared_ptr<const Incident> incident) {
  const Rule &rule = *boundary.rule;
  Equation equation(boundary, topology);
  equation.incident = std::move(incident);
  equation.incident_traces = equation.incident->traces(boundary);
  const std::vector<double> &fluxes = equation.incident_traces.fluxes;
  const std::vector<double> charges = induced_charges(boundary, topology, fluxes, inside / outside);

  // s / 2 + contrast (D' s + d incident / dn) = 0. At a high contrast it hardly fixes the charges.
  const double contrast = (inside - outside) / (inside + outside);
  equation.constrains_unknowns = true;
  std::iota(equation.constraint_of.begin(), equation.constraint_of.end(), 0U);
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const unsigned int c = rule.components[i];
    const Component &component = topology.components[c];

    equation.constraint_weights.push_back(0.5 * rule.weights[i] / component.measure);
    equation.of_flux.push_back(contrast * component.length);
    equation.of_unknown[i] = 0.5;
    equation.right_hand_side[i] =
        component.length * (0.5 * charges[c] / component.measure - contrast * fluxes[i]);
  }
  return equation;
}

} // namespace ibim::internal
