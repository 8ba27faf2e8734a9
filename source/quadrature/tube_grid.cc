#include "quadrature/tube_grid.h"

#include <ibim/base/exceptions.h>

#include "base/append.h"
#include "base/text.h"
#include "geometry/tuning.h"
#include "quadrature/cut_components.h"
#include "quadrature/cuts.h"
#include "quadrature/tuning.h"
#include "quadrature/weights.h"

namespace ibim::internal {
namespace {

/// The seeds that are reached on no rank.
template <typename Test>
std::vector<Seed> unreached(const Communicator &comm, const std::vector<Seed> &seeds,
                            const Test &is_reached) {
  std::vector<unsigned int> counts(seeds.size());
  std::transform(seeds.begin(), seeds.end(), counts.begin(), is_reached);
  counts = comm.sum_each(std::move(counts));
  std::vector<Seed> left;
  for (std::size_t i = 0; i < seeds.size(); ++i)
    if (counts[i] == 0)
      left.push_back(seeds[i]);
  return left;
}

/// From the middle of the tube to the nearest centre of curvature.
double room_for_tube(const Shape &shape, const ClosestPoint &node, const double offset) {
  const auto [least, greatest] = shape.principal_curvatures(node);
  return std::min(greatest > 0 ? 1 / greatest + offset : infinity,
                  least < 0 ? -1 / least - offset : infinity);
}

/// Adds the nodes of one group's grid to a rule.
class GridBuilder {
public:
  GridBuilder(Rule &rule, const ComponentGroup &group, const GridPlan &plan)
      : rule(rule), comm(rule.comm()), shape(*rule.shape), group(group), plan(plan),
        h(plan.spacing(group)),
        // On grids more than twice as fine it shrinks with the spacing, in case the survey has
        // missed a bend.
        offset(plan.offset(group) * std::min(1., 2 / plan.refinement)),
        weighting(shape, resolution_for(group.is_cut, plan.resolution), h, offset),
        step(h, weighting.beta) {}

  Tube grow(const double max_bytes) const {
    // An under-resolved group has seeds all over, and its samples may lead to specks that those do
    // not.
    std::vector<Seed> seeds = group.is_under_resolved() ? std::vector<Seed>() : group.samples;
    seeds.insert(seeds.begin(), group.seeds.begin(), group.seeds.end());
    TubeSettings settings = tube_settings(shape, plan, weighting, h, max_bytes);
    settings.offset = offset;
    settings.expected_nodes =
        static_cast<std::size_t>(plan.expected_nodes(shape, group) / comm.size());
    settings.overhang = has_smooth_cuts() ? step.reach() : 0;
    return {shape, settings, seeds, rule.partition};
  }

  void add(Tube &&tube) {
    count_missed_seeds(tube);
    const std::vector<TubeComponent> components = tube.components();
    TubeNodes nodes = std::move(tube).release();
    if (components.empty())
      return;
    const std::optional<Vec3> gap = comm.first(weighting.weigh(nodes));
    if (comm.is_first())
      weighting.add_end_caps(nodes);

    add(std::move(nodes), components, gap);
  }

private:
  /// Takes nodes with their weights in place of their distances.
  void add(TubeNodes nodes, const std::vector<TubeComponent> &components, std::optional<Vec3> gap) {
    nodes.bounds = comm.hull(nodes.bounds);
    std::vector<double> sharp_weights;
    std::vector<bool> is_at_cut;
    const unsigned int n_left = cut(nodes, components, sharp_weights, is_at_cut, gap);
    if (gap && shape.is_tied_to_grid)
      throw InvalidInput(concat("The samples do not cover the tube and its differences near ",
                                point_text(*gap, shape.spacedim()),
                                ". Give a wider band or grid, or a narrower tube."));
    rule.unresolved_spot = gap ? gap : rule.unresolved_spot;
    rule.is_algebraic = rule.is_algebraic || weighting.is_differenced();
    if (comm.all(nodes.projections.empty()))
      return;
    count_sharp_bends(nodes);

    const unsigned int first_component = rule.n_components();
    append(rule.scales, scales_of(nodes, n_left));
    mark_screens(nodes, is_at_cut, first_component);
    for (unsigned int &component : nodes.components)
      component += first_component;
    rule.bounds.include(nodes.bounds);
    rule.grids.push_back({rule.size(), rule.size() + nodes.projections.size(), h, 0});
    if (!sharp_weights.empty() || !rule.sharp_weights.empty()) {
      rule.sharp_weights =
          rule.sharp_weights.empty() ? rule.weights : std::move(rule.sharp_weights);
      append(rule.sharp_weights,
             sharp_weights.empty() ? std::vector(nodes.distances) : std::move(sharp_weights));
    }
    append(rule.nodes, std::move(nodes.projections));
    append(rule.weights, std::move(nodes.distances));
    append(rule.components, std::move(nodes.components));
  }

  std::vector<ComponentScale> scales_of(const TubeNodes &nodes,
                                        const unsigned int n_components) const {
    std::vector<Box> bounds(n_components);
    for (std::size_t i = 0; i < nodes.projections.size(); ++i)
      bounds[nodes.components[i]].include(nodes.projections[i].point);
    comm.merge_each(bounds.data(), n_components, [](Box &a, const Box &b) { a.include(b); });
    std::vector<ComponentScale> scales;
    scales.reserve(bounds.size());
    for (const Box &box : bounds)
      scales.push_back({component_length(group.size, std::max(box.longest_side(), h)), h});
    return scales;
  }

  /// Finds the components that end at a cut or at a rim of the shape's own.
  void mark_screens(const TubeNodes &nodes, const std::vector<bool> &is_at_cut,
                    const unsigned int first_component) {
    std::vector<unsigned int> counts(rule.n_components() - first_component);
    std::optional<Vec3> rim;
    for (std::size_t i = 0; i < nodes.projections.size() && (shape.has_rim || !is_at_cut.empty());
         ++i)
      if ((!is_at_cut.empty() && is_at_cut[i]) ||
          (shape.has_rim && shape.beyond_rim(nodes.projections[i]) > -h)) {
        ++counts[nodes.components[i]];
        rim = nodes.projections[i].point;
      }
    counts = comm.sum_each(std::move(counts));
    for (std::size_t c = 0; c < counts.size(); ++c)
      rule.scales[first_component + c].is_open = counts[c] > 0;

    if (rim = comm.first(rim); rim) {
      rule.rim_point = rim;
      if (shape.has_rim || !has_smooth_cuts())
        rule.unresolved_spot = rim;
    }
  }

  /// An under-resolved scan is not to be continued beyond its samples.
  /// Nor are layer potentials to have sources beyond a cut.
  bool has_smooth_cuts() const {
    return !plan.is_for_layers() && !(shape.sample_spacing > 0 && group.is_under_resolved());
  }

  /// Applies the domain and the region, drops what they leave no weight, and counts what is left.
  unsigned int cut(TubeNodes &nodes, const std::vector<TubeComponent> &components,
                   std::vector<double> &sharp_weights, std::vector<bool> &is_at_cut,
                   std::optional<Vec3> &gap) {
    const CutOffWeights shares = cut_off_weights(shape, nodes, components.size(), h, step, comm);
    std::vector<std::size_t> n_kept(components.size(), shares.is_cut ? 0 : 1);
    std::vector<std::size_t> n_dropped(components.size());
    for (std::size_t i = 0; i < shares.sharp.size(); ++i)
      ++(shares.sharp[i] ? n_kept : n_dropped)[nodes.components[i]];
    n_kept = comm.sum_each(n_kept);
    n_dropped = comm.sum_each(n_dropped);
    rule.unresolved_spot = shares.unresolved_spot ? shares.unresolved_spot : rule.unresolved_spot;
    rule.is_clipped = rule.is_clipped || shares.is_clipped;
    for (std::size_t component = 0; component < components.size(); ++component)
      if (n_kept[component] > 0) {
        gap = components[component].gap ? components[component].gap : gap;
        // With a region, only the shares can tell whether the part that it keeps is clipped.
        rule.is_clipped =
            rule.is_clipped || (components[component].is_clipped && shape.region.is_everything());
        rule.is_algebraic =
            rule.is_algebraic || (components[component].is_clipped && !has_smooth_cuts());
        rule.has_boundary = rule.has_boundary || rule.is_clipped || n_dropped[component] > 0 ||
                            shares.unresolved_spot;
      }
    count_unseen_cuts(nodes, shares, n_kept, n_dropped);
    if (*std::max_element(n_dropped.begin(), n_dropped.end()) == 0 && !shares.unresolved_spot)
      return components.size();

    TubeNodes left;
    std::vector<bool> is_kept;
    for (std::size_t i = 0; i < nodes.projections.size(); ++i)
      if (const double share = has_smooth_cuts() ? shares.smooth[i] : shares.sharp[i];
          share != 0 && n_kept[nodes.components[i]] > 0) {
        left.projections.push_back(nodes.projections[i]);
        left.distances.push_back(share * nodes.distances[i]);
        left.components.push_back(nodes.components[i]);
        left.bounds.include(nodes.projections[i].point);
        is_kept.push_back(shares.sharp[i]);
        is_at_cut.push_back(shares.smooth[i] < tuning::cuts::share_at_cut);
        sharp_weights.push_back(shares.sharp[i] ? nodes.distances[i] : 0);
      }
    nodes = std::move(left);
    nodes.bounds = comm.hull(nodes.bounds);
    return number_components(nodes, is_kept, shape.spacedim(), h, comm);
  }

  /// Several cuts can leave a slit or a strip in which no closest point lies, though each has
  /// closest points on both sides. The component then seems whole or gone, and only its smooth
  /// shares tell.
  void count_unseen_cuts(const TubeNodes &nodes, const CutOffWeights &shares,
                         const std::vector<std::size_t> &n_kept,
                         const std::vector<std::size_t> &n_dropped) {
    if (!shares.is_cut)
      return;
    std::vector<double> unseen(n_kept.size());
    std::vector<double> measures(n_kept.size());
    for (std::size_t i = 0; i < nodes.projections.size(); ++i) {
      unseen[nodes.components[i]] += nodes.distances[i] * (shares.smooth[i] - shares.sharp[i]);
      measures[nodes.components[i]] += nodes.distances[i];
    }
    unseen = comm.sum_each(unseen);
    measures = comm.sum_each(measures);
    for (std::size_t component = 0; component < unseen.size(); ++component)
      if ((n_kept[component] == 0 || n_dropped[component] == 0) &&
          std::abs(unseen[component]) > std::exp(-weighting.beta) * measures[component]) {
        rule.hidden_measure += std::abs(unseen[component]) / comm.size();
        rule.has_boundary = true;
      }
  }

  void count_sharp_bends(const TubeNodes &nodes) {
    double least_room = weighting.half_width;
    for (std::size_t i = 0; i < nodes.projections.size(); ++i) {
      const double room = room_for_tube(shape, nodes.projections[i], offset);
      if (room < weighting.half_width)
        rule.hidden_measure += std::abs(nodes.distances[i]) *
                               lost_share(shape, nodes.projections[i], weighting, offset);
      if (room < least_room) {
        require_room_for_tube(rule, nodes.projections[i]);
        least_room = room;
        rule.unresolved_spot = nodes.projections[i].point;
      }
    }
  }

  /// A seed with no node near it stands for a speck that slipped through the grid.
  void count_missed_seeds(const Tube &tube) {
    const std::vector<Seed> missed = unreached(comm, group.seeds, [&](const Seed &seed) {
      return tube.component_of(seed.projection) ||
             (size_of(seed) >= h / 2 && !tube.components_near(seed.projection.point).empty());
    });
    for (const Seed &seed : missed) {
      rule.hidden_measure += std::pow(size_of(seed), shape.dim) / comm.size();
      rule.unresolved_spot = seed.projection.point;
    }
  }

  double size_of(const Seed &seed) const {
    return std::min({seed.size, h, 1 / shape.sharpest_curvature(seed.projection)});
  }

  Rule &rule;
  const Communicator &comm;
  const Shape &shape;
  const ComponentGroup &group;
  const GridPlan &plan;
  const double h;
  const double offset;
  const Weighting weighting;
  const SmoothStep step;
};

} // namespace

double bytes_left(const double max_bytes, const Rule &rule) {
  return max_bytes - Tube::bytes_per_node * static_cast<double>(rule.size());
}

Resolution resolution_for(const bool is_cut, Resolution resolution) {
  using tuning::cuts::widening;
  if (is_cut && !resolution.half_width) {
    resolution.half_width_in_cells *= widening;
    resolution.sharpness /= widening;
  }
  return resolution;
}

TubeSettings tube_settings(const Shape &shape, const GridPlan &plan, const Weighting &weighting,
                           const double spacing, const double max_bytes) {
  using tuning::newton::full_precision;
  TubeSettings settings;
  settings.origin =
      plan.resolution.spacing ? shape.domain.anchor : shifted_origin(shape, spacing, plan.number);
  settings.spacing = spacing;
  settings.half_width = std::max(weighting.half_width, spacing);
  settings.precision =
      weighting.is_differenced()
          ? full_precision
          : std::clamp(tuning::tube::precision_per_error * std::exp(-weighting.beta),
                       full_precision, tuning::tube::coarsest_precision);
  settings.max_bytes = max_bytes;
  settings.keeps_positions = weighting.is_differenced();
  return settings;
}

double lost_share(const Shape &shape, const ClosestPoint &node, const Weighting &weighting,
                  const double offset) {
  const double room = room_for_tube(shape, node, offset) / weighting.half_width;
  return room < 1 ? std::erfc(std::sqrt(weighting.beta / 2) * room) / 2 : 0;
}

double component_length(const double largest_size, const double own_size) {
  const double ratio = std::max(largest_size / own_size, 1.);
  return std::ldexp(largest_size, -std::ilogb(tuning::tube::octave_shift * ratio));
}

void require_room_for_tube(const Rule &rule, const ClosestPoint &projection) {
  const double radius = 1 / rule.shape->sharpest_curvature(projection);
  constexpr double curvature_error = 1e-6; // A half width of exactly the radius must pass.
  if (rule.resolution.half_width > radius * (1 + curvature_error))
    throw InvalidInput(concat("The tube's half width of ", *rule.resolution.half_width,
                              " is more than the radius of curvature, ", radius, " at ",
                              point_text(projection.point, rule.spacedim()),
                              ". Give a smaller one."));
}

double expected_tube_nodes(const Shape &shape, const ComponentGroup &group, const GridPlan &plan) {
  const double h = plan.spacing(group);
  const double w = plan.resolution.half_width
                       ? *plan.resolution.half_width / h
                       : resolution_for(group.is_cut, plan.resolution).half_width_in_cells;
  const double growth = std::pow(1 + 3 * std::abs(plan.offset(group)) / group.size, shape.dim);
  return nodes_across_tube(shape, std::max(w, 1.)) * growth * group.measure /
         std::pow(h, shape.dim);
}

void add_tube_grid(std::vector<ComponentGroup> &groups, const std::size_t index,
                   const GridPlan &plan, const double max_bytes, Rule &rule) {
  const ComponentGroup &group = groups[index];
  GridBuilder builder(rule, group, plan);
  Tube tube = builder.grow(max_bytes);
  // Through a neck that the survey missed, an under-resolved group may reach a component of a later
  // one.
  const auto is_reached = [&](const Seed &seed) {
    return tube.component_of(seed.projection).has_value();
  };
  for (std::size_t later = index + 1; group.is_under_resolved() && later < groups.size(); ++later)
    if (const std::vector<Seed> left = unreached(rule.comm(), groups[later].seeds, is_reached);
        left.size() < groups[later].seeds.size()) {
      groups[later].seeds = left;
      groups[later].samples.clear();
    }
  builder.add(std::move(tube));
}

} // namespace ibim::internal
