#include "quadrature/panels/merge_nodes.h"

#include "base/grid_index.h"
#include "quadrature/tuning.h"

namespace ibim::internal {
namespace {

/// The sums over the nodes that become one.
struct Cluster {
  Vec3 origin;
  Vec3 first_normal;
  unsigned int component;
  std::uint32_t next; ///< In the same bin.
  double weight = 0;
  Vec3 moment{};
  Vec3 area{};
};

} // namespace

WeightedNodes merge_nodes(const std::vector<WeightedNodes> &parts, const double spacing) {
  constexpr std::uint32_t none = -1;
  GridIndexMap<std::uint32_t> bins;
  std::vector<Cluster> clusters;
  for (const WeightedNodes &part : parts)
    for (std::size_t i = 0; i < part.size(); ++i) {
      const ClosestPoint &node = part.points[i];
      const GridIndex index = nearest_index(node.point, tuning::panels::bin_in_cells * spacing);
      std::uint32_t &first = bins.try_emplace(index, none).first->second;
      std::uint32_t k = first;
      while (k != none &&
             (clusters[k].component != part.components[i] ||
              dot(clusters[k].first_normal, node.normal) < tuning::panels::least_merged_cosine))
        k = clusters[k].next;
      if (k == none) {
        clusters.push_back({node.point, node.normal, part.components[i], first});
        k = first = clusters.size() - 1;
      }
      Cluster &cluster = clusters[k];
      cluster.weight += part.weights[i];
      cluster.moment = cluster.moment + part.weights[i] * (node.point - cluster.origin);
      cluster.area = cluster.area + part.weights[i] * node.normal;
    }

  WeightedNodes merged;
  for (const Cluster &cluster : clusters)
    merged.add({cluster.origin + (1 / cluster.weight) * cluster.moment,
                (1 / norm(cluster.area)) * cluster.area,
                0,
                {0}},
               cluster.weight, cluster.component);
  return merged;
}

} // namespace ibim::internal
