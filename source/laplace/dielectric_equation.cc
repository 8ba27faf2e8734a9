#include "laplace/equation.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// The net flux of the incident field through each component, given that at each node.
std::vector<double> field_fluxes(const Boundary &boundary, const Topology &topology,
                                 const Incident &incident, const std::vector<double> &at_nodes) {
  const Rule &rule = *boundary.rule;
  std::vector<double> fluxes(topology.unbounded());
  std::vector<double> magnitudes(topology.unbounded());
  for (std::size_t i = 0; i < rule.size(); ++i) {
    fluxes[rule.components[i]] += rule.weights[i] * at_nodes[i];
    magnitudes[rule.components[i]] += rule.weights[i] * std::abs(at_nodes[i]);
  }
  fluxes = rule.comm().sum_each(fluxes);
  magnitudes = rule.comm().sum_each(magnitudes);

  for (unsigned int c = 0; c < topology.unbounded(); ++c) {
    const Component &component = topology.components[c];
    // With no source in sight, a flux that the rule cannot tell from zero is zero.
    const double noise = 10 * boundary.accuracy + 3 * norm(component.opening) / component.measure;
    if (std::abs(fluxes[c]) < noise * magnitudes[c] &&
        !(incident.may_have_sources && incident.may_have_sources(component.bounds)))
      fluxes[c] = 0;
  }
  return fluxes;
}

/// The same with the poles, whose share is exact. A high contrast amplifies any error in these.
std::vector<double> net_fluxes(const Boundary &boundary, const Topology &topology,
                               const Incident &incident) {
  std::vector<double> fluxes = field_fluxes(
      boundary, topology, incident, Incident{incident.dim, incident.field}.traces(boundary).fluxes);
  const double unit = full_angle(boundary.dim());
  for (unsigned int c = 0; c < topology.unbounded(); ++c)
    for (const Incident::Pole &pole : incident.poles)
      if (topology.encloses(boundary, c, pole.position))
        fluxes[c] += (topology.components[c].is_cavity ? unit : -unit) * pole.strength;
  return fluxes;
}

/// The induced charge on each component, by Gauss's law from the inside out.
std::vector<double> induced_charges(const Topology &topology, const std::vector<double> &fluxes,
                                    const double ratio) {
  std::vector<double> charges(topology.unbounded());
  std::vector<double> enclosed(topology.unbounded() + 1);
  for (const unsigned int c : topology.innermost_first) {
    const Component &component = topology.components[c];
    charges[c] = component.is_cavity ? (fluxes[c] + enclosed[c]) * (1 / ratio - 1)
                                     : (fluxes[c] - enclosed[c]) * (1 - ratio);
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
  const std::vector<double> charges = induced_charges(
      topology, net_fluxes(boundary, topology, *equation.incident), inside / outside);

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
