#include "quadrature/levels/evidence.h"

#include "base/append.h"
#include "base/grid_index.h"
#include "base/point_tree.h"
#include "parallel/route.h"
#include "quadrature/levels/tuning.h"

#include <set>

namespace ibim::internal {
namespace {

/// A node with the spacing there, and a number for it.
struct RankedNode {
  Seed seed;
  double score;
};

/// Some values at the nodes in a few cells of one grid.
struct NodeBin {
  void include(const NodeBin &other) {
    sum += other.sum;
    weight += other.weight;
    least = other.least.score < least.score ? other.least : least;
    greatest = other.greatest.score > greatest.score ? other.greatest : greatest;
  }

  GridIndex index;
  double sum; ///< Of the values times the weights.
  double weight;
  RankedNode least;
  RankedNode greatest;
};

/// Each is whole, and on one rank, so they do not depend on how the nodes are divided.
std::vector<NodeBin> bins_of(const Rule &rule, const std::vector<double> &values) {
  const Communicator &comm = rule.comm();
  std::vector<NodeBin> all;
  for (const NodeGrid &grid : rule.grids) {
    std::vector<NodeBin> bins;
    GridIndexMap<std::size_t> numbers;
    const auto add = [&](const NodeBin &part) {
      if (const auto [entry, is_new] = numbers.try_emplace(part.index, bins.size()); is_new)
        bins.push_back(part);
      else
        bins[entry->second].include(part);
    };
    for (std::size_t i = grid.begin; i < grid.end; ++i)
      if (const RankedNode node{{rule.nodes[i], rule.spacing_at(i)}, values[i]};
          std::isfinite(values[i]))
        add({nearest_index(rule.nodes[i].point, tuning::evidence::bin_in_cells * grid.spacing),
             std::abs(rule.weights[i]) * values[i], std::abs(rule.weights[i]), node, node});

    if (!comm.is_alone()) {
      std::vector<Route::Parcel> parcels(bins.size());
      for (std::uint32_t k = 0; k < bins.size(); ++k)
        parcels[k] = {static_cast<unsigned int>(GridIndexHash()(bins[k].index) % comm.size()), k};
      numbers.clear();
      for (const NodeBin &part : Route(comm, std::move(parcels)).send(std::exchange(bins, {})))
        add(part);
    }
    append(all, std::move(bins));
  }
  return all;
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

double influence_at(const Rule &rule, const Needs &needs, const Seed &node) {
  return needs.influence(*rule.shape, node.projection.point, node.size, rule.largest_length());
}

/// On a slope the mean is half way between the extremes. A spike takes one of them away.
std::vector<RankedNode> spikes_in(const Rule &rule, const Needs &needs,
                                  const std::vector<double> &values) {
  std::vector<RankedNode> spikes;
  for (const NodeBin &bin : bins_of(rule, values)) {
    const double skew = bin.least.score + bin.greatest.score - 2 * bin.sum / bin.weight;
    const Seed &node = (skew > 0 ? bin.greatest : bin.least).seed;
    spikes.push_back({node, std::abs(skew) * influence_at(rule, needs, node)});
  }
  return highest(rule.comm(), std::move(spikes));
}

/// Of those that are sharper than the grid is designed for.
std::vector<RankedNode> sharpest_bends(const Rule &rule) {
  std::vector<double> excess(rule.size());
  for (std::size_t i = 0; i < rule.size(); ++i)
    excess[i] = rule.shape->sharpest_curvature(rule.nodes[i]) * rule.spacing_at(i) *
                    rule.resolution.cells_per_radius -
                1;
  const std::vector<NodeBin> bins = bins_of(rule, excess);
  std::vector<RankedNode> bends(bins.size());
  std::transform(bins.begin(), bins.end(), bends.begin(), std::mem_fn(&NodeBin::greatest));
  return highest(rule.comm(), std::move(bends));
}

/// Dörfler's marking, for few places: none, unless they have most of the error between them.
std::vector<RankedNode> worst_places(const Rule &rule, const Needs &needs,
                                     const std::vector<double> &errors) {
  using namespace tuning::evidence;
  if (rule.comm().all(errors.empty()))
    return {};
  std::vector<RankedNode> places;
  double total = 0;
  for (const NodeBin &bin : bins_of(rule, errors)) {
    const Seed &node = bin.greatest.seed;
    places.push_back(
        {node, bin.sum / std::pow(node.size, rule.shape->dim) * influence_at(rule, needs, node)});
    total += places.back().score;
  }
  total = rule.comm().sum(total);
  const bool has_enough_bins = rule.comm().sum(places.size()) >= least_bins;
  places = highest(rule.comm(), std::move(places));
  double marked = 0;
  for (std::size_t n = 0; n < places.size() && has_enough_bins; ++n) {
    marked += places[n].score;
    if (marked > marked_share * total)
      return {places.begin(), places.begin() + static_cast<std::ptrdiff_t>(n + 1)};
  }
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
