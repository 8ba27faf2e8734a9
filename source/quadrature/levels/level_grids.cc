#include "quadrature/levels/level_grids.h"

#include "base/append.h"
#include "base/disjoint_sets.h"
#include "base/machine.h"
#include "parallel/route.h"
#include "quadrature/levels/tuning.h"
#include "quadrature/panels/panel_grid.h"
#include "quadrature/tube_grid.h"

#include <set>

namespace ibim::internal {
namespace {

/// Multiplies the weights by the level's share, and adds the nodes that have one to the rule.
void add_level(const Levels &levels, const unsigned int level, WeightedNodes nodes, Rule &rule) {
  std::vector<double> spacings(nodes.size());
  parallel_each(nodes.size(), [&](const std::size_t i) {
    nodes.weights[i] *= levels.share(level, nodes.points[i].point);
    spacings[i] = levels.mean_spacing(nodes.points[i].point);
  });
  const std::size_t begin = rule.size();
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (nodes.weights[i] != 0) {
      rule.nodes.push_back(nodes.points[i]);
      rule.weights.push_back(nodes.weights[i]);
      rule.components.push_back(nodes.components[i]);
      rule.mean_spacings.push_back(spacings[i]);
    }
  if (rule.comm().any(rule.size() > begin))
    rule.grids.push_back(
        {begin, rule.size(), levels.spacing(level), level, levels.accuracy(level)});
}

double bytes_left(const double max_bytes, const Rule &rule) {
  return max_bytes - Tube::bytes_per_node * static_cast<double>(rule.size());
}

/// Grows a tube for each level. Its connected patches are joined into components where they
/// overlap those of the level before.
class TubeLevels {
public:
  TubeLevels(const Levels &levels, const GridPlan &plan, Rule &rule)
      : levels(levels), plan(plan), rule(rule), shape(*rule.shape) {}

  void add(const unsigned int level, const double max_bytes) {
    const double h = levels.spacing(level);
    const Weighting weighting(shape, plan.resolution, h, 0);
    TubeSettings settings = tube_settings(shape, plan, weighting, h, max_bytes);
    settings.keeps = [&](const Vec3 &point) { return levels.share(level, point) > 0; };

    std::vector<Seed> seeds;
    std::copy_if(plan.features->samples.begin(), plan.features->samples.end(),
                 std::back_inserter(seeds),
                 [&](const Seed &seed) { return settings.keeps(seed.projection.point); });
    std::vector<std::size_t> overlap;
    for (std::size_t i = rule.grids.empty() ? 0 : rule.grids.back().begin; i < rule.size(); ++i)
      if (settings.keeps(rule.nodes[i].point)) {
        overlap.push_back(i);
        seeds.push_back({rule.nodes[i], h});
      }
    Tube tube(shape, settings, seeds, rule.partition);

    const unsigned int first_patch = patches.size();
    for (std::size_t k = 0; k < tube.components().size(); ++k)
      patches.add();
    std::set<std::array<unsigned int, 2>> links;
    for (const std::size_t i : overlap)
      if (const std::optional<unsigned int> patch = tube.component_of(rule.nodes[i]))
        links.insert({rule.components[i], first_patch + *patch});
    const std::vector<std::array<unsigned int, 2>> own(links.begin(), links.end());
    for (const auto &[coarser, finer] : rule.comm().gather<std::array<unsigned int, 2>>(own))
      patches.unite(coarser, finer);

    TubeNodes nodes = std::move(tube).release();
    weighting.weigh(nodes);
    for (unsigned int &patch : nodes.components)
      patch += first_patch;
    const std::size_t begin = rule.size();
    add_level(
        levels, level,
        {std::move(nodes.projections), std::move(nodes.distances), std::move(nodes.components)},
        rule);
    for (std::size_t i = begin; i < rule.size(); ++i)
      rule.hidden_measure += rule.weights[i] * lost_share(shape, rule.nodes[i], weighting, 0);
  }

  /// A patch at the fringe of a zone may be too small to be joined to any. Its weight is tiny.
  void number_components() {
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

    std::vector<Box> bounds(n_components);
    for (std::size_t i = 0; i < rule.size(); ++i) {
      const unsigned int label = labels[rule.components[i]];
      rule.components[i] = numbers[label];
      if (cells[label] > 1)
        bounds[numbers[label]].include(rule.nodes[i].point);
      else
        rule.hidden_measure += std::exchange(rule.weights[i], 0);
    }
    rule.comm().merge_each(bounds.data(), n_components, [](Box &a, const Box &b) { a.include(b); });
    for (const Box &box : bounds) {
      rule.bounds.include(box);
      rule.scales.push_back(
          {component_length(plan.features->size, box.longest_side()), levels.spacing(0)});
    }
  }

private:
  const Levels &levels;
  const GridPlan &plan;
  Rule &rule;
  const Shape &shape;
  DisjointSets patches;
};

/// Divides space by some of the nodes themselves, and moves each node to its new owner.
void balance(Rule &rule) {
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
    double mean_spacing;
    unsigned int component;
    unsigned int grid;
  };
  std::vector<Route::Parcel> parcels;
  std::vector<Node> nodes;
  for (unsigned int k = 0; k < rule.grids.size(); ++k)
    for (std::uint32_t i = rule.grids[k].begin; i < rule.grids[k].end; ++i) {
      parcels.push_back({partition.owner(rule.nodes[i].point), i});
      nodes.push_back(
          {rule.nodes[i], rule.weights[i], rule.mean_spacings[i], rule.components[i], k});
    }
  nodes = Route(comm, std::move(parcels)).send(nodes);

  rule.partition = partition;
  rule.nodes.clear();
  rule.weights.clear();
  rule.mean_spacings.clear();
  rule.components.clear();
  for (unsigned int k = 0; k < rule.grids.size(); ++k) {
    rule.grids[k].begin = rule.size();
    for (const Node &node : nodes)
      if (node.grid == k) {
        rule.nodes.push_back(node.point);
        rule.weights.push_back(node.weight);
        rule.mean_spacings.push_back(node.mean_spacing);
        rule.components.push_back(node.component);
      }
    rule.grids[k].end = rule.size();
  }
}

} // namespace

void add_levels(const Levels &levels, const GridPlan &plan, const double max_bytes, Rule &rule) {
  rule.is_graded = true;
  if (rule.panels != nullptr)
    for (unsigned int level = 0; level < levels.size(); ++level) {
      PanelSettings settings =
          panel_settings(rule, plan, levels.spacing(level), bytes_left(max_bytes, rule));
      settings.takes_component.assign(rule.n_components(), true);
      settings.touches = [&](const Box &box) { return levels.touches(level, box); };
      add_level(levels, level, panel_nodes(*rule.panels, settings, rule.partition), rule);
    }
  else {
    TubeLevels tubes(levels, plan, rule);
    for (unsigned int level = 0; level < levels.size(); ++level)
      tubes.add(level, bytes_left(max_bytes, rule));
    tubes.number_components();
  }
  if (!rule.comm().is_alone())
    balance(rule);
}

} // namespace ibim::internal
