#include "quadrature/survey.h"

#include "base/append.h"
#include "quadrature/panels/panel_survey.h"
#include "quadrature/tube.h"
#include "quadrature/tuning.h"

#include <map>

namespace ibim::internal {
namespace {

/// The nodes beyond which a component counts as under-resolved.
std::size_t node_budget(const Shape &shape) {
  using namespace tuning::surveys;
  return shape.dim == 2          ? nodes_on_surfaces
         : shape.spacedim() == 3 ? nodes_on_curves_3d
                                 : nodes_on_curves_2d;
}

/// A component, as one level of the survey sees it.
struct SurveyedComponent {
  std::vector<Seed> seeds;
  std::vector<Seed> samples;
  Box bounds;
  double measure = 0;
  double convexity = 0; ///< The greatest principal curvature, if it is positive.
  double concavity = 0; ///< Minus the least, if it is negative.
  double spacing = 0;
  bool is_clipped = false;
  bool is_under_resolved = false;
  bool is_settled = false; ///< No finer level needs to look at it.

  double curvature() const { return std::max(convexity, concavity); }
};

double seeded_measure(const Shape &shape, const std::vector<Seed> &seeds) {
  double sum = 0;
  for (const Seed &seed : seeds)
    sum += std::pow(seed.size, shape.dim) / tuning::surveys::seeds_per_cell;
  return sum;
}

double sharpest_curvature(const Shape &shape, const std::vector<Seed> &seeds) {
  double curvature = 0;
  for (const Seed &seed : seeds)
    curvature = std::max(curvature, shape.sharpest_curvature(seed.projection));
  return curvature;
}

/// A group that is known from its seeds alone.
ComponentGroup under_resolved_group(const Shape &shape, const std::vector<Seed> &seeds,
                                    const double spacing) {
  Box bounds;
  for (const Seed &seed : seeds)
    bounds.include(seed.projection.point);
  ComponentGroup group;
  group.seeds = seeds;
  group.measure = seeded_measure(shape, seeds);
  group.size = bounds.longest_side() + seeds[0].size;
  group.starting_spacing = spacing;
  return group;
}

/// The radius of curvature that a smooth component's grid is designed for.
double design_radius(const Shape &shape, const SurveyedComponent &component, const bool is_cut) {
  using namespace tuning::surveys;
  const double across = shape.has_only_closest_points ? radii_across_without_curvature
                        : is_cut                      ? radii_across_if_cut
                                                      : radii_across;
  return std::min((is_cut ? radius_share_if_cut : 1) / component.curvature(),
                  component.bounds.longest_side() / across);
}

/// Halves the spacing until each seed belongs to a settled component.
class Surveyor {
public:
  Surveyor(const Shape &shape, const double max_bytes, const bool with_samples)
      : shape(shape), max_bytes(max_bytes), with_samples(with_samples),
        pending(shape.findings.seeds) {
    using namespace tuning::surveys;
    const double measure = seeded_measure(shape, pending);
    const double affordable = std::pow(
        first_budget_per_cell * measure / static_cast<double>(node_budget(shape)), 1. / shape.dim);
    const double resolving =
        std::min(first_curvature_share * resolved_curvature / sharpest_curvature(shape, pending),
                 std::pow(measure, 1. / shape.dim) / least_cells_across);
    double h = std::max(affordable, resolving);
    for (unsigned int level = 0; !pending.empty() && h > finest_useful_spacing(); ++level, h /= 2)
      look(h, level);
  }

  std::vector<SurveyedComponent> components;
  std::vector<Seed>
      strays; ///< Seeds on features of under-resolved components that no tube could follow.

  void take_remaining_seeds() {
    append(strays, pending);
    pending.clear();
  }

private:
  double finest_useful_spacing() const {
    using namespace tuning::surveys;
    double finest = infinity;
    for (const Seed &seed : pending)
      finest = std::min(
          finest, std::max(finest_in_roundings * epsilon * max_norm(seed.projection.point),
                           finest_share_of_seed *
                               std::min(seed.size, 1 / shape.sharpest_curvature(seed.projection))));
    return std::max(finest, shape.sample_spacing / 2);
  }

  TubeSettings tube_settings(const double h, const unsigned int level) const {
    TubeSettings settings;
    settings.origin = shifted_origin(shape, h, level);
    settings.spacing = h;
    settings.half_width = h;
    settings.precision = tuning::surveys::precision;
    settings.max_bytes = max_bytes;
    settings.overhang = h;
    settings.max_component_nodes = tuning::surveys::overflow_budgets * node_budget(shape);
    return settings;
  }

  void look(const double h, const unsigned int level) {
    const auto is_visible = [&](const Seed &seed) {
      return shape.sharpest_curvature(seed.projection) * h < 1;
    };
    std::vector<Seed> visible;
    std::copy_if(pending.begin(), pending.end(), std::back_inserter(visible), is_visible);
    const Tube tube(shape, tube_settings(h, level), visible);
    std::vector<SurveyedComponent> found = measure_components(tube, h);
    absorb_earlier_components(tube, found);
    if (std::any_of(tube.components().begin(), tube.components().end(),
                    [](const TubeComponent &component) { return component.is_unfinished; }))
      ++n_overflows;

    std::vector<Seed> left;
    for (const Seed &seed : pending) {
      if (const auto component =
              is_visible(seed) ? tube.component_of(seed.projection) : std::nullopt)
        found[*component].seeds.push_back(seed);
      else {
        const std::vector<unsigned int> near = tube.components_near(seed.projection.point);
        const bool is_stray = (is_visible(seed) || n_overflows > tuning::surveys::most_overflows) &&
                              std::any_of(near.begin(), near.end(), [&](const unsigned int other) {
                                return found[other].is_under_resolved;
                              });
        (is_stray ? strays : left).push_back(seed);
      }
    }
    pending = std::move(left);
    for (SurveyedComponent &component : found) {
      if (!component.is_settled)
        append(pending, component.seeds);
      else if (!component.seeds.empty())
        components.push_back(std::move(component));
    }
  }

  std::vector<SurveyedComponent> measure_components(const Tube &tube, const double h) const {
    std::vector<SurveyedComponent> found(tube.components().size());
    tube.for_each_node(
        [&](const ClosestPoint &projection, const double distance, const unsigned int component) {
          if (with_samples && std::abs(distance) < h / 2 && shape.excess(projection) <= 0)
            found[component].samples.push_back({projection, h});
          found[component].bounds.include(projection.point);
          const auto [least, greatest] = shape.principal_curvatures(projection);
          found[component].convexity = std::max(found[component].convexity, greatest);
          found[component].concavity = std::max(found[component].concavity, -least);
        });
    for (unsigned int i = 0; i < found.size(); ++i) {
      const TubeComponent &grown = tube.components()[i];
      SurveyedComponent &component = found[i];
      component.measure =
          static_cast<double>(grown.n_nodes) * std::pow(h, shape.dim) / nodes_across_tube(shape, 1);
      component.spacing = h;
      component.is_clipped = grown.is_clipped;
      const bool is_resolved = !grown.gap && !grown.is_unfinished &&
                               component.curvature() * h < tuning::surveys::resolved_curvature &&
                               component.bounds.longest_side() > 2 * h;
      component.is_under_resolved =
          !is_resolved &&
          (grown.n_nodes << shape.dim > node_budget(shape) || h <= shape.sample_spacing);
      component.is_settled = is_resolved || component.is_under_resolved;
    }
    return found;
  }

  /// A component that runs into an earlier component has grown from a feature that the coarser grid
  /// missed.
  void absorb_earlier_components(const Tube &tube, std::vector<SurveyedComponent> &found) {
    for (unsigned int i = 0; i < found.size(); ++i)
      if (tube.components()[i].is_unfinished)
        for (SurveyedComponent &earlier : components)
          if (earlier.bounds.distance_square(found[i].bounds) < earlier.spacing * earlier.spacing)
            earlier.is_under_resolved = true;
    const auto is_absorbed = [&](const SurveyedComponent &earlier) {
      const std::optional<unsigned int> component = tube.component_of(earlier.seeds[0].projection);
      if (!component || earlier.is_under_resolved)
        return false;
      append(found[*component].seeds, earlier.seeds);
      return true;
    };
    components.erase(std::remove_if(components.begin(), components.end(), is_absorbed),
                     components.end());
  }

  const Shape &shape;
  double max_bytes;
  bool with_samples;
  std::vector<Seed> pending;
  unsigned int n_overflows = 0;
};

} // namespace

Vec3 shifted_origin(const Shape &shape, const double spacing, const unsigned int number) {
  // Powers of the root of x^4 = x + 1, whose multiples spread evenly over the unit cube.
  constexpr Vec3 steps{{0.8191725133961645, 0.6710436067037893, 0.5497004779019703}};
  Vec3 origin = shape.domain.bounds.lower;
  for (unsigned int axis = 0; axis < shape.spacedim(); ++axis)
    origin[axis] += spacing * std::fmod(0.5 + (number + 1) * steps[axis], 1);
  return origin;
}

std::vector<ComponentGroup> survey(const Shape &shape, const SurveyOptions &options) {
  if (options.uses_panels)
    return survey_panels(shape, *shape.panels(), options);
  const std::vector<Seed> &seeds = shape.findings.seeds;
  if (shape.is_tied_to_grid || shape.has_rim ||
      sharpest_curvature(shape, seeds) * shape.sample_spacing > tuning::surveys::resolved_curvature)
    return {under_resolved_group(shape, seeds, shape.sample_spacing)};

  Surveyor surveyor(shape, options.max_bytes, options.with_samples);
  surveyor.take_remaining_seeds();
  ComponentGroup shared;
  std::map<int, ComponentGroup, std::greater<>> by_radius;
  for (const SurveyedComponent &component : surveyor.components) {
    const bool is_cut = component.is_clipped || !shape.region.is_everything();
    const double radius = design_radius(shape, component, is_cut);
    const bool is_shared =
        component.is_under_resolved || component.is_clipped || shape.has_only_closest_points;
    const double octave_origin =
        tuning::surveys::octave_origin * shape.domain.bounds.longest_side();
    ComponentGroup &group = is_shared ? shared : by_radius[std::ilogb(radius / octave_origin)];
    if (!is_shared && shape.is_oriented && shape.region.is_everything()) {
      const bool is_first = group.seeds.empty();
      group.room_inside =
          std::min(is_first ? infinity : group.room_inside, 1 / component.convexity);
      group.room_outside =
          std::min(is_first ? infinity : group.room_outside, 1 / component.concavity);
    }
    append(group.seeds, is_shared ? component.seeds : std::vector{component.seeds[0]});
    append(group.samples, component.samples);
    group.is_cut = group.is_cut || is_cut;
    group.measure += component.measure;
    group.size = std::max(group.size, component.bounds.longest_side());
    if (component.is_under_resolved)
      group.starting_spacing = std::max(group.starting_spacing, component.spacing);
    else
      group.radius = std::min(group.radius, radius);
  }
  if (!surveyor.strays.empty()) {
    append(shared.seeds, surveyor.strays);
    if (shared.measure == 0)
      shared = under_resolved_group(shape, shared.seeds, 0);
    if (!shared.is_under_resolved())
      shared.starting_spacing = std::pow(tuning::surveys::stray_budget_per_cell * shared.measure /
                                             static_cast<double>(node_budget(shape)),
                                         1. / shape.dim);
  }
  if (shape.sample_spacing > 0)
    shared.starting_spacing = std::min(shared.starting_spacing, shape.sample_spacing);

  std::vector<ComponentGroup> groups;
  if (!shared.seeds.empty())
    groups.push_back(std::move(shared));
  for (auto &[octave, group] : by_radius)
    groups.push_back(std::move(group));
  return groups;
}

} // namespace ibim::internal
