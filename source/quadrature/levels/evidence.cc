#include "quadrature/levels/evidence.h"

#include "base/append.h"
#include "base/grid_index.h"
#include "base/point_tree.h"
#include "quadrature/levels/tuning.h"

#include <set>

namespace ibim::internal {
namespace {

/// Some values at the nodes in a few cells.
struct NodeBin {
  double sum = 0; ///< Of the values times the weights.
  double weight = 0;
  std::array<std::size_t, 2> extremes; ///< The nodes with the least value and with the greatest.
};

std::vector<NodeBin> bins_of(const Rule &rule, const std::vector<double> &values) {
  std::vector<NodeBin> bins;
  for (const NodeGrid &grid : rule.grids) {
    GridIndexMap<std::size_t> numbers;
    for (std::size_t i = grid.begin; i < grid.end; ++i) {
      if (!std::isfinite(values[i]))
        continue;
      const auto [entry, is_new] = numbers.try_emplace(
          nearest_index(rule.nodes[i].point, tuning::evidence::bin_in_cells * grid.spacing),
          bins.size());
      NodeBin &bin = is_new ? bins.emplace_back(NodeBin{0, 0, {i, i}}) : bins[entry->second];
      bin.sum += std::abs(rule.weights[i]) * values[i];
      bin.weight += std::abs(rule.weights[i]);
      auto &[least, greatest] = bin.extremes;
      least = values[i] < values[least] ? i : least;
      greatest = values[i] > values[greatest] ? i : greatest;
    }
  }
  return bins;
}

struct RankedNode {
  Seed seed;
  double score;
};

RankedNode ranked(const Rule &rule, const std::size_t node, const double score) {
  return {{rule.nodes[node], rule.spacing_at(node)}, score};
}

/// Those of all ranks that have the highest scores.
std::vector<RankedNode> highest(const Communicator &comm, std::vector<RankedNode> nodes) {
  const auto keep_highest = [](std::vector<RankedNode> &list) {
    list.erase(std::remove_if(list.begin(), list.end(),
                              [](const RankedNode &node) { return !(node.score > 0); }),
               list.end());
    std::stable_sort(list.begin(), list.end(),
                     [](const RankedNode &a, const RankedNode &b) { return a.score > b.score; });
    list.resize(std::min(list.size(), tuning::evidence::most_places));
  };
  keep_highest(nodes);
  nodes = comm.gather<RankedNode>(nodes);
  keep_highest(nodes);
  return nodes;
}

double influence_at(const Rule &rule, const Needs &needs, const std::size_t node) {
  return needs.influence(*rule.shape, rule.nodes[node].point, rule.spacing_at(node),
                         rule.largest_length());
}

/// On a slope the mean is half way between the extremes. A spike takes one of them away.
std::vector<RankedNode> spikes_in(const Rule &rule, const Needs &needs,
                                  const std::vector<double> &values) {
  std::vector<RankedNode> spikes;
  for (const auto &[sum, weight, extremes] : bins_of(rule, values)) {
    const double skew = values[extremes[0]] + values[extremes[1]] - 2 * sum / weight;
    const std::size_t node = extremes[skew > 0 ? 1 : 0];
    spikes.push_back(ranked(rule, node, std::abs(skew) * influence_at(rule, needs, node)));
  }
  return highest(rule.comm(), std::move(spikes));
}

std::vector<RankedNode> sharpest_bends(const Rule &rule) {
  std::vector<double> turns(rule.size());
  for (std::size_t i = 0; i < rule.size(); ++i)
    turns[i] = rule.shape->sharpest_curvature(rule.nodes[i]) * rule.spacing_at(i);
  std::vector<RankedNode> bends;
  for (const NodeBin &bin : bins_of(rule, turns))
    bends.push_back(ranked(rule, bin.extremes[1],
                           turns[bin.extremes[1]] * rule.resolution.cells_per_radius - 1));
  return highest(rule.comm(), std::move(bends));
}

/// Dörfler's marking, for few places: none, unless they have most of the error between them.
std::vector<RankedNode> worst_places(const Rule &rule, const Needs &needs,
                                     const std::vector<double> &errors) {
  using namespace tuning::evidence;
  std::vector<RankedNode> places;
  double total = 0;
  for (const auto &[sum, weight, extremes] :
       errors.empty() ? std::vector<NodeBin>() : bins_of(rule, errors)) {
    const std::size_t node = extremes[1];
    places.push_back(ranked(rule, node,
                            sum / std::pow(rule.spacing_at(node), rule.shape->dim) *
                                influence_at(rule, needs, node)));
    total += places.back().score;
  }
  total = rule.comm().sum(total);
  const bool has_enough_bins = rule.comm().sum(places.size()) >= least_bins;
  places = highest(rule.comm(), std::move(places));
  double marked = 0;
  for (std::size_t n = 0; n < places.size() && has_enough_bins; ++n)
    if ((marked += places[n].score) > marked_share * total)
      return {places.begin(), places.begin() + static_cast<std::ptrdiff_t>(n + 1)};
  return {};
}

} // namespace

Evidence evidence_from(const Rule &rule, const Needs &needs,
                       const std::vector<double> &local_errors) {
  std::vector<ClosestPoint> plain_nodes(needs.data.empty() ? 0 : rule.size());
  for (std::size_t i = 0; i < plain_nodes.size(); ++i)
    plain_nodes[i] = rule.shape->plain(rule.nodes[i]);

  std::vector<RankedNode> suspects = worst_places(rule, needs, local_errors);
  Evidence evidence;
  for (const auto &[seed, score] : suspects)
    evidence.spots.push_back({seed.projection.point, seed.size * rule.resolution.cells_per_radius /
                                                         tuning::evidence::marked_ratio});
  append(suspects, sharpest_bends(rule));
  for (const Needs::Data &data : needs.data)
    append(suspects, spikes_in(rule, needs, data(plain_nodes)));
  for (const RankedNode &suspect : suspects)
    evidence.suspects.push_back(suspect.seed);
  return evidence;
}

Seams crossing_seams(const std::vector<Seed> &samples, const Needs &needs) {
  Seams all;
  for (const NodeFunction *const function : needs.functions)
    append(all, function->seams());
  if (all.empty() || samples.empty())
    return {};

  std::vector<Vec3> points(samples.size());
  std::transform(samples.begin(), samples.end(), points.begin(),
                 [](const Seed &seed) { return seed.projection.point; });
  const PointTree tree(points);
  std::vector<std::array<std::size_t, 2>> neighbors;
  for (std::size_t i = 0; i < samples.size(); ++i)
    for (const auto &[other, square] : tree.nearest(points[i], tuning::evidence::n_neighbors))
      if (dot(samples[i].projection.normal, samples[other].projection.normal) >
              tuning::features::same_sheet_cosine &&
          std::sqrt(square) < samples[other].size)
        neighbors.push_back({i, other});

  Seams crossing;
  std::set<std::vector<bool>> known;
  for (const SplitFormula &seam : all) {
    std::vector<bool> sides(points.size());
    std::transform(points.begin(), points.end(), sides.begin(),
                   [&, first = seam.holds(points[0])](const Vec3 &point) {
                     return seam.holds(point) != first;
                   });
    if (std::any_of(neighbors.begin(), neighbors.end(),
                    [&](const auto &pair) { return sides[pair[0]] != sides[pair[1]]; }) &&
        known.insert(sides).second)
      crossing.push_back(seam);
  }
  return crossing;
}

} // namespace ibim::internal
