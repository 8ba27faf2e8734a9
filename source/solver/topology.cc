#include "solver/topology.h"

#include <ibim/base/exceptions.h>

#include "near_field/interactions.h"

namespace ibim::internal {
namespace {

std::vector<Component> measure_components(const Rule &rule) {
  std::vector<Component> components(rule.n_components());
  for (std::size_t i = 0; i < rule.size(); ++i) {
    Component &component = components[rule.components[i]];
    component.bounds.include(rule.nodes[i].point);
    component.point = rule.nodes[i].point;
  }
  rule.comm().merge_each(components.data(), components.size(),
                         [](Component &a, const Component &b) {
                           if (a.bounds.lower[0] == infinity)
                             a = b;
                           a.bounds.include(b.bounds);
                         });

  for (std::size_t i = 0; i < rule.size(); ++i) {
    Component &component = components[rule.components[i]];
    const Vec3 x = rule.nodes[i].point - component.bounds.center();
    const Vec3 n = rule.weights[i] * rule.nodes[i].normal;
    component.measure += rule.weights[i];
    component.volume += rule.is_on_screen(i) ? 0 : dot(x, n) / rule.spacedim();
    component.moment =
        component.moment +
        (rule.is_on_screen(i) ? rule.weights[i] : dot(x, n) / (rule.spacedim() + 1)) * x;
    component.opening = component.opening + n;
  }
  rule.comm().merge_each(components.data(), components.size(),
                         [](Component &a, const Component &b) {
                           a.measure += b.measure;
                           a.volume += b.volume;
                           a.moment = a.moment + b.moment;
                           a.opening = a.opening + b.opening;
                         });
  return components;
}

} // namespace

Topology::Topology(const Boundary &boundary)
    : boundary(boundary), components(measure_components(*boundary.rule)), nesting(find_nesting()) {}

Nesting Topology::find_nesting() const {
  if (boundary.rule->signed_volume < 0)
    throw InvalidInput(
        "The inside of the shape is not bounded. Give a level set that is negative in the region "
        "that the shape encloses, or name the other side of a file's level as inside.");
  std::vector<Box> bounds;
  std::vector<double> volumes;
  for (const Component &component : components) {
    bounds.push_back(component.bounds);
    volumes.push_back(component.volume);
  }
  return {bounds, volumes, [&](const unsigned int outer, const unsigned int inner) {
            return encloses(outer, components[inner].point);
          }};
}

unsigned int Topology::region_at(const Vec3 &point, const Side side) const {
  std::vector<unsigned int> candidates;
  for (const unsigned int c : nesting.innermost_first)
    if (const double h = boundary.rule->scales[c].spacing;
        nesting.is_cavity[c] == (side == Side::outside) &&
        components[c].bounds.distance_square({point, point}) < h * h)
      candidates.push_back(c);
  // A point inside is in some body, so the last one needs no test.
  for (const unsigned int c : candidates)
    if ((side == Side::inside && c == candidates.back()) || encloses(c, point))
      return c;
  return unbounded();
}

bool Topology::encloses(const unsigned int component, const Vec3 &point) const {
  const Component &candidate = components[component];
  const double h = boundary.rule->scales[component].spacing;
  return !boundary.rule->scales[component].is_open &&
         candidate.bounds.distance_square({point, point}) < h * h &&
         internal::encloses(boundary, component, candidate.volume > 0, point);
}

} // namespace ibim::internal
