#include "quadrature/levels/level_grids.h"

#include "base/append.h"
#include "base/disjoint_sets.h"
#include "base/grid_index.h"
#include "base/machine.h"
#include "parallel/route.h"
#include "quadrature/cut_components.h"
#include "quadrature/cuts.h"
#include "quadrature/levels/tuning.h"
#include "quadrature/panels/panel_grid.h"
#include "quadrature/tube_grid.h"

#include <set>

namespace ibim::internal {
namespace {

/// Multiplies the weights by the level's share and by the cuts', and adds the nodes that have both
/// to the rule.
void add_level(const Levels &levels, const unsigned int level, const WeightedNodes &nodes,
               const CutOffWeights &cuts, Rule &rule) {
  std::vector<double> weights(nodes.size());
  std::vector<double> spacings(nodes.size());
  parallel_each(nodes.size(), [&](const std::size_t i) {
    weights[i] = nodes.weights[i] * levels.share(level, nodes.points[i].point);
    spacings[i] = weights[i] != 0 ? levels.mean_spacing(nodes.points[i].point) : 0;
  });
  const std::size_t begin = rule.size();
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (const double weight = weights[i] * (cuts.is_cut ? cuts.smooth[i] : 1); weight != 0) {
      rule.nodes.push_back(nodes.points[i]);
      rule.weights.push_back(weight);
      rule.components.push_back(nodes.components[i]);
      rule.mean_spacings.push_back(spacings[i]);
      if (levels.features->is_cut)
        rule.sharp_weights.push_back(!cuts.is_cut || cuts.sharp[i] ? weights[i] : 0);
    }
  if (rule.comm().any(rule.size() > begin))
    rule.grids.push_back(
        {begin, rule.size(), levels.spacing(level), level, levels.accuracy(level)});
}

/// Grows a tube for each level. Its connected patches are joined into components where they
/// overlap those of the level before.
class TubeLevels {
public:
  /// @param islands Seeds beside the features' samples.
  TubeLevels(const GridPlan &plan, const std::vector<Seed> &islands, Rule &rule)
      : levels(*plan.levels), features(*levels.features), plan(plan), islands(islands), rule(rule),
        shape(*rule.shape) {}

  /// Points of patches that had no seed, as between two zones that have only just parted.
  std::vector<Seed> missed;

  void add(const unsigned int level, const double max_bytes) {
    const double h = levels.spacing(level);
    const Weighting weighting(shape, resolution_for(features.is_cut, plan.resolution), h, 0);
    const SmoothStep step(h, weighting.beta);
    TubeSettings settings = tube_settings(shape, plan, weighting, h, max_bytes);
    settings.keeps = [&](const Vec3 &point) { return levels.share(level, point) > 0; };
    settings.overhang = features.is_cut ? step.reach() : 0;

    const unsigned int first_patch = patches.size();
    TubeNodes nodes = grow(settings);
    if (level > 0)
      find_missed(level - 1, nodes.projections);
    weighting.weigh(nodes);
    nodes.bounds = rule.comm().hull(nodes.bounds);
    CutOffWeights cuts = CutOffWeights::whole();
    if (features.is_cut && patches.size() > first_patch) {
      cuts = cut_off_weights(shape, nodes, patches.size() - first_patch, h, step, rule.comm(),
                             settings.keeps);
      rule.is_clipped = rule.is_clipped || cuts.is_clipped;
      rule.has_boundary = rule.comm().any(
          rule.has_boundary || std::count(cuts.sharp.begin(), cuts.sharp.end(), false) > 0);
      rule.unresolved_spot = cuts.unresolved_spot ? cuts.unresolved_spot : rule.unresolved_spot;
    }
    for (unsigned int &patch : nodes.components)
      patch += first_patch;

    coarser = {std::move(nodes.projections), std::move(nodes.distances),
               std::move(nodes.components)};
    const std::size_t begin = rule.size();
    add_level(levels, level, coarser, cuts, rule);
    for (std::size_t i = begin; i < rule.size(); ++i)
      rule.hidden_measure +=
          std::abs(rule.weights[i]) * lost_share(shape, rule.nodes[i], weighting, 0);
  }

  /// A patch at the fringe of a zone may be too small to be joined to any. Its weight is tiny.
  void join_patches() {
    std::vector<unsigned int> labels = patches.labels();
    std::vector<double> cells(labels.size());
    for (std::size_t i = 0; i < rule.size(); ++i)
      cells[labels[rule.components[i]]] +=
          rule.weights[i] / std::pow(rule.mean_spacings[i], shape.dim);
    cells = rule.comm().sum_each(std::move(cells));
    std::vector<unsigned int> numbers(cells.size());
    unsigned int n_components = 0;
    for (std::size_t k = 0; k < cells.size(); ++k)
      numbers[k] = cells[k] > 1 ? n_components++ : 0;

    for (std::size_t i = 0; i < rule.size(); ++i) {
      const unsigned int label = labels[rule.components[i]];
      rule.components[i] = numbers[label];
      if (cells[label] <= 1)
        rule.hidden_measure += std::abs(std::exchange(rule.weights[i], 0));
    }
    set_scales(rule.has_boundary && n_components > 0 ? number_pieces() : n_components);
  }

private:
  /// From the samples, and from the nodes of the level before.
  TubeNodes grow(const TubeSettings &settings) {
    std::vector<Seed> seeds;
    for (const std::vector<Seed> *const given : {&features.samples, &islands})
      std::copy_if(given->begin(), given->end(), std::back_inserter(seeds),
                   [&](const Seed &seed) { return settings.keeps(seed.projection.point); });
    std::vector<std::size_t> overlap;
    for (std::size_t i = 0; i < coarser.size(); ++i)
      if (settings.keeps(coarser.points[i].point)) {
        overlap.push_back(i);
        seeds.push_back({coarser.points[i], settings.spacing});
      }
    Tube tube(shape, settings, seeds, rule.partition);

    const unsigned int first_patch = patches.size();
    for (std::size_t k = 0; k < tube.components().size(); ++k)
      patches.add();
    std::set<std::array<unsigned int, 2>> links;
    for (const std::size_t i : overlap)
      if (const std::optional<unsigned int> patch = tube.component_of(coarser.points[i]))
        links.insert({coarser.components[i], first_patch + *patch});
    const std::vector<std::array<unsigned int, 2>> own(links.begin(), links.end());
    for (const auto &[earlier, later] : rule.comm().gather<std::array<unsigned int, 2>>(own))
      patches.unite(earlier, later);
    return std::move(tube).release();
  }

  /// Notes the nodes of the next level where this one has a share, and no node or seed nearby.
  void find_missed(const unsigned int level, const std::vector<ClosestPoint> &finer) {
    const double h = levels.spacing(level);
    GridIndexMap<bool> has_node;
    for (const ClosestPoint &node : coarser.points)
      has_node[nearest_index(node.point, h)] = true;
    for (const Seed &seed : islands)
      has_node[nearest_index(seed.projection.point, h)] = true;
    const auto is_reached = [&](const Vec3 &point) {
      bool is_found = has_node.count(nearest_index(point, h)) > 0;
      if (!is_found)
        for_each_touching(nearest_index(point, h), shape.spacedim(), [&](const GridIndex &cell) {
          is_found = is_found || has_node.count(cell) > 0;
        });
      return is_found;
    };

    std::vector<Seed> own;
    GridIndexMap<bool> is_tried;
    for (const ClosestPoint &node : finer)
      if (is_tried.try_emplace(nearest_index(node.point, h)).second &&
          levels.share(level, node.point) > 0 && !is_reached(node.point))
        own.push_back({node, h});
    // The nodes nearby may be another rank's.
    const std::vector<Seed> suspects = rule.comm().gather<Seed>(own);
    std::vector<unsigned int> n_reaching(suspects.size());
    for (std::size_t k = 0; k < suspects.size(); ++k)
      n_reaching[k] = is_reached(suspects[k].projection.point) ? 1 : 0;
    n_reaching = rule.comm().sum_each(std::move(n_reaching));
    for (std::size_t k = 0; k < suspects.size(); ++k)
      if (n_reaching[k] == 0)
        missed.push_back(suspects[k]);
  }

  /// Renumbers the components by the pieces that the cuts leave, and counts those.
  unsigned int number_pieces() {
    TubeNodes nodes{rule.nodes, {}, std::move(rule.components), {}, {}};
    std::vector<bool> is_kept(rule.size());
    for (std::size_t i = 0; i < rule.size(); ++i) {
      nodes.bounds.include(rule.nodes[i].point);
      is_kept[i] = rule.sharp_weights[i] != 0;
    }
    nodes.bounds = rule.comm().hull(nodes.bounds);
    const unsigned int n_pieces =
        number_components(nodes, is_kept, shape.spacedim(), rule.coarsest_spacing(), rule.comm());
    rule.components = std::move(nodes.components);
    return n_pieces;
  }

  void set_scales(const unsigned int n_components) {
    std::vector<Box> bounds(std::max(n_components, 1U));
    for (std::size_t i = 0; i < rule.size(); ++i)
      if (rule.weights[i] != 0)
        bounds[rule.components[i]].include(rule.nodes[i].point);
    rule.comm().merge_each(bounds.data(), bounds.size(),
                           [](Box &a, const Box &b) { a.include(b); });
    for (const Box &box : bounds) {
      rule.bounds.include(box);
      rule.scales.push_back(
          {component_length(features.size, box.longest_side()), levels.spacing(0)});
    }
  }

  const Levels &levels;
  const Features &features;
  const GridPlan &plan;
  const std::vector<Seed> &islands;
  Rule &rule;
  const Shape &shape;
  DisjointSets patches;
  WeightedNodes coarser; ///< The last tube, before any share was taken of it.
};

/// Starts again for as long as a level shows a patch that the one before it has missed. A chain of
/// those is no longer than the levels are many.
void add_tubes(const GridPlan &plan, const double max_bytes, Rule &rule) {
  const Rule empty = rule;
  std::vector<Seed> islands;
  for (unsigned int attempt = 1;; ++attempt, rule = empty) {
    TubeLevels tubes(plan, islands, rule);
    for (unsigned int level = 0; level < plan.levels->size(); ++level)
      tubes.add(level, bytes_left(max_bytes, rule));
    if (tubes.missed.empty() || attempt == plan.levels->size())
      return tubes.join_patches();
    append(islands, tubes.missed);
  }
}

/// Divides space by some of the nodes themselves, and moves each node to its new owner.
void balance(Rule &rule, const bool is_cut) {
  const Communicator &comm = rule.comm();
  const std::size_t stride =
      comm.sum(rule.size()) / tuning::zones::loads_per_rank / comm.size() + 1;
  std::vector<Partition::Load> loads;
  for (std::size_t i = 0; i < rule.size(); i += stride)
    loads.push_back({rule.nodes[i].point, 1});
  const Partition partition(comm, comm.gather<Partition::Load>(loads));

  struct Node {
    ClosestPoint point;
    double weight;
    double sharp_weight;
    double mean_spacing;
    unsigned int component;
    unsigned int grid;
  };
  std::vector<Route::Parcel> parcels;
  std::vector<Node> nodes;
  for (unsigned int k = 0; k < rule.grids.size(); ++k)
    for (std::uint32_t i = rule.grids[k].begin; i < rule.grids[k].end; ++i) {
      parcels.push_back({partition.owner(rule.nodes[i].point), i});
      nodes.push_back({rule.nodes[i], rule.weights[i], is_cut ? rule.sharp_weights[i] : 0,
                       rule.mean_spacings[i], rule.components[i], k});
    }
  nodes = Route(comm, std::move(parcels)).send(nodes);

  rule.partition = partition;
  rule.nodes.clear();
  rule.weights.clear();
  rule.sharp_weights.clear();
  rule.mean_spacings.clear();
  rule.components.clear();
  for (unsigned int k = 0; k < rule.grids.size(); ++k) {
    rule.grids[k].begin = rule.size();
    for (const Node &node : nodes)
      if (node.grid == k) {
        rule.nodes.push_back(node.point);
        rule.weights.push_back(node.weight);
        if (is_cut)
          rule.sharp_weights.push_back(node.sharp_weight);
        rule.mean_spacings.push_back(node.mean_spacing);
        rule.components.push_back(node.component);
      }
    rule.grids[k].end = rule.size();
  }
}

} // namespace

void add_levels(const GridPlan &plan, const double max_bytes, Rule &rule) {
  const Levels &levels = *plan.levels;
  rule.is_graded = true;
  if (rule.panels != nullptr)
    for (unsigned int level = 0; level < levels.size(); ++level) {
      PanelSettings settings =
          panel_settings(rule, plan, levels.spacing(level), bytes_left(max_bytes, rule));
      settings.takes_component.assign(rule.n_components(), true);
      // Panels crowd without end into a cusp, and where that is not resolved their details are of
      // no use.
      if (plan.is_for_layers() && level + 1 == levels.size() && levels.unresolved_spot)
        settings.merged_cells = 1;
      settings.touches = [&](const Box &box) { return levels.touches(level, box); };
      add_level(levels, level, panel_nodes(*rule.panels, settings, rule.partition),
                CutOffWeights::whole(), rule);
    }
  else
    add_tubes(plan, max_bytes, rule);
  if (!rule.comm().is_alone())
    balance(rule, levels.features->is_cut);
}

} // namespace ibim::internal
