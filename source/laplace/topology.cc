#include "laplace/topology.h"

#include <ibim/base/exceptions.h>

#include "near_field/interactions.h"

#include <numeric>

namespace ibim::internal {
namespace {

std::vector<Component> measure_components(const Rule &rule) {
  std::vector<Component> components(rule.n_components);
  for (std::size_t grid = 0; grid < rule.grids.size(); ++grid)
    for (std::size_t i = rule.grids[grid].begin; i < rule.grids[grid].end; ++i) {
      Component &component = components[rule.components[i]];
      component.bounds.include(rule.nodes[i].point);
      component.point = rule.nodes[i].point;
      component.grid = grid;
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
    component.volume += dot(x, n) / rule.spacedim();
    component.moment = component.moment + (dot(x, n) / (rule.spacedim() + 1)) * x;
    component.opening = component.opening + n;
  }
  rule.comm().merge_each(components.data(), components.size(),
                         [](Component &a, const Component &b) {
                           a.measure += b.measure;
                           a.volume += b.volume;
                           a.moment = a.moment + b.moment;
                           a.opening = a.opening + b.opening;
                         });

  // Halved from the size in the survey. The offset keeps round ratios clear of a step.
  for (Component &component : components) {
    const Grid &grid = rule.grids[component.grid];
    const double ratio = grid.size / std::max(component.bounds.longest_side(), grid.spacing);
    component.length = std::ldexp(grid.size, -std::ilogb(1.23 * std::max(ratio, 1.)));
  }
  return components;
}

} // namespace

Topology::Topology(const Boundary &boundary)
    : components(measure_components(*boundary.rule)), innermost_first(components.size()) {
  if (boundary.rule->signed_volume < 0)
    throw InvalidInput(
        "The inside of the shape is not bounded. Give a level set that is negative in "
        "the region that the shape encloses, or name the other side of a file's level as inside.");
  std::iota(innermost_first.begin(), innermost_first.end(), 0);
  std::sort(innermost_first.begin(), innermost_first.end(), [&](const auto a, const auto b) {
    return std::abs(components[a].volume) < std::abs(components[b].volume);
  });
  for (auto inner = innermost_first.rbegin(); inner != innermost_first.rend(); ++inner) {
    Component &component = components[*inner];
    const auto outer = std::find_if(inner.base(), innermost_first.end(), [&](const auto other) {
      return encloses(boundary, other, component.point);
    });
    component.parent = outer == innermost_first.end() ? unbounded() : *outer;
    component.is_cavity =
        component.parent != unbounded() && !components[component.parent].is_cavity;
  }
}

bool Topology::encloses(const Boundary &boundary, const unsigned int component,
                        const Vec3 &point) const {
  const Component &candidate = components[component];
  const double h = boundary.rule->grids[candidate.grid].spacing;
  return candidate.bounds.distance_square({point, point}) < h * h &&
         internal::encloses(boundary, component, !candidate.is_cavity, point);
}

} // namespace ibim::internal
