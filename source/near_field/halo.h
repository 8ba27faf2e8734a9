#pragma once

#include "near_field/boundary.h"
#include "parallel/route.h"

namespace ibim::internal {

/// The nodes of a boundary that may be in reach of this rank's targets, whichever rank has them,
/// arranged for searches. For a single rank they are the boundary's own, and nothing is copied.
class Halo {
public:
  /// The boundary must outlive it. The reach is that of each grid, plus `margin`.
  Halo(const Boundary &boundary, const std::vector<Vec3> &targets, double margin);

  std::size_t size() const { return rule->size(); }
  const ClosestPoint &projection(const std::uint32_t node) const { return rule->nodes[node]; }
  unsigned int component(const std::uint32_t node) const { return rule->components[node]; }
  const NodeTiles &tiles(const std::size_t grid) const { return (*by_grid)[grid]; }

  /// The node's number in the boundary, if it is one of this rank's.
  std::optional<std::uint32_t> own_number(std::uint32_t node) const;

  /// From values at each rank's own nodes to those at these. Collective.
  std::vector<double> fetch(const std::vector<double> &own) const;
  Densities fetch(const Densities &own) const;

  const Boundary &boundary;

private:
  /// Where a node has come from.
  struct Origin {
    unsigned int rank;
    std::uint32_t node;
    std::uint32_t arrival;
  };

  std::shared_ptr<const Rule> rule;
  std::shared_ptr<const std::vector<NodeTiles>> by_grid;
  std::vector<Origin> origins;
  std::optional<Route> route;
};

} // namespace ibim::internal
