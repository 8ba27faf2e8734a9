#include "laplace/dielectric_problem.h"

#include "kernels/laplace_kernel.h"
#include <ibim/base/exceptions.h>

#include "laplace/transmission_equation.h"
#include "laplace/tuning.h"
#include "potentials/tuning.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// The net flux of the incident field through each component, given that at each node.
std::vector<double> field_fluxes(const Topology &topology, const Incident &incident,
                                 const std::vector<double> &at_nodes) {
  const Rule &rule = *topology.boundary.rule;
  std::vector<double> fluxes(topology.unbounded());
  std::vector<double> magnitudes(topology.unbounded());
  for (std::size_t i = 0; i < at_nodes.size(); ++i) {
    fluxes[rule.components[i]] += rule.weights[i] * at_nodes[i];
    magnitudes[rule.components[i]] += rule.weights[i] * std::abs(at_nodes[i]);
  }
  fluxes = rule.comm().sum_each(fluxes);
  magnitudes = rule.comm().sum_each(magnitudes);
  for (unsigned int c = 0; c < topology.unbounded(); ++c) {
    const Component &component = topology.components[c];
    // With no source in sight, a flux that the rule cannot tell from zero is zero.
    const double noise =
        tuning::dielectrics::noise_per_accuracy * topology.boundary.accuracy +
        tuning::dielectrics::noise_per_opening * norm(component.opening) / component.measure;
    if (std::abs(fluxes[c]) < noise * magnitudes[c] &&
        !(incident.may_have_sources && incident.may_have_sources(component.bounds)))
      fluxes[c] = 0;
  }
  return fluxes;
}

/// Adds the poles' share, which is exact. A high contrast amplifies any error in these.
void add_pole_fluxes(const Topology &topology, const Incident &incident,
                     const std::vector<Side> &sides, std::vector<double> &fluxes) {
  const double unit = full_angle(topology.boundary.dim());
  for (std::size_t k = 0; k < sides.size(); ++k)
    for (unsigned int c = topology.region_at(incident.poles[k].position, sides[k]);
         c != topology.unbounded(); c = topology.nesting.parents[c])
      fluxes[c] += (topology.nesting.is_cavity[c] ? unit : -unit) * incident.poles[k].strength;
}

/// The induced charge on each component, by Gauss's law from the inside out.
std::vector<double> induced_charges(const Nesting &nesting, const std::vector<double> &fluxes,
                                    const double ratio) {
  std::vector<double> charges(fluxes.size());
  std::vector<double> enclosed(fluxes.size() + 1);
  for (const unsigned int c : nesting.innermost_first) {
    // A body of no permittivity lets no flux into its cavities.
    charges[c] = nesting.is_cavity[c] ? (fluxes[c] + enclosed[c]) * (ratio == 0 ? 0 : 1 / ratio - 1)
                                      : (fluxes[c] - enclosed[c]) * (1 - ratio);
    enclosed[nesting.parents[c]] += enclosed[c] + charges[c];
  }
  return charges;
}

} // namespace

DielectricEquation::DielectricEquation(const Topology &topology, const double ratio,
                                       std::shared_ptr<const Incident> given,
                                       const std::vector<Side> &sides)
    : BoundaryEquation(topology.boundary, laplace_kernel(topology.boundary.dim()), {}) {
  boundary.require_closed("a dielectric");
  incident = std::move(given);
  incident_traces = incident->field_traces(boundary);
  std::vector<double> net_fluxes = field_fluxes(topology, *incident, incident_traces.fluxes);
  incident->add_pole_traces(boundary, incident_traces);
  add_pole_fluxes(topology, *incident, sides, net_fluxes);
  const std::vector<double> charges = induced_charges(topology.nesting, net_fluxes, ratio);
  // A harmonic function has no spike on the boundary that all nodes could miss.
  has_zero_data = true;

  // s / 2 + contrast (D' s + d incident / dn) = 0. At a high contrast it hardly fixes the charges.
  const double contrast = (ratio - 1) / (ratio + 1);
  constrains_unknowns = true;
  std::iota(constraint_of.begin(), constraint_of.end(), 0U);
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const unsigned int c = rule.components[i];
    const double measure = topology.components[c].measure;
    const double length = rule.scales[c].length;
    constraint_weights.push_back(0.5 * rule.weights[i] / measure);
    of_flux.push_back(contrast * length);
    of_unknown[i] = 0.5;
    right_hand_side[i] =
        length * (0.5 * charges[c] / measure - contrast * incident_traces.fluxes[i]);
  }
}

void DielectricProblem::add_data(Needs &needs) const {
  for (const Incident::Pole &pole : given.poles)
    needs.poles.push_back(pole.position);
  needs.data.emplace_back([this](const std::vector<ClosestPoint> &places) {
    std::vector<Vec3> points(places.size());
    std::transform(places.begin(), places.end(), points.begin(), std::mem_fn(&ClosestPoint::point));
    PointPotentials potentials(points.size(), false);
    // Only the places of the poles matter, and the weaker screening hides none.
    Incident probed = given;
    probed.kernel = inner_kernel->shift < given.kernel->shift ? inner_kernel : given.kernel;
    probed.add(points, potentials);
    return potentials.values;
  });
}

std::unique_ptr<Equation> DielectricProblem::equation(Solver &solver) {
  given.require_true_gradient(*solver.boundary);
  const auto incident = std::make_shared<Incident>(given);
  incident->accuracy = tuning::poles::accuracy_share * solver.boundary->accuracy;
  const std::vector<Side> sides = given.sides_of_poles(*solver.boundary);
  for (std::size_t i = 0; i < sides.size(); ++i)
    incident->poles[i].strength /= sides[i] == Side::inside ? inside : outside;
  if (decay_length() == infinity)
    return std::make_unique<DielectricEquation>(solver.topology, inside / outside, incident, sides);

  for (const Component &component : solver.topology.components)
    if (given.may_have_sources && given.may_have_sources(component.bounds))
      throw InvalidInput(
          "The incident potential does not solve the outer equation throughout the body's box. "
          "With screening, give one that does, and give point sources as charges.");
  Medium inner{inside, {inner_kernel}};
  Medium outer{outside, given};
  outer.sources.poles.clear();
  inner.sources.accuracy = outer.sources.accuracy = incident->accuracy;
  for (std::size_t i = 0; i < sides.size(); ++i)
    (sides[i] == Side::inside ? inner : outer).sources.poles.push_back(incident->poles[i]);
  return std::make_unique<TransmissionEquation>(*solver.boundary, inner, outer);
}

} // namespace ibim::internal
