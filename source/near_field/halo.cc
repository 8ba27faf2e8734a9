#include "near_field/halo.h"

namespace ibim::internal {
namespace {

std::vector<Route::Parcel> parcels_for(const Boundary &boundary, const std::vector<Vec3> &targets,
                                       const double margin) {
  Box own;
  for (const Vec3 &target : targets)
    own.include(target);
  const std::vector<Box> boxes = boundary.comm().gather<Box>({&own, 1});

  std::vector<Route::Parcel> parcels;
  const auto position = [&](const std::size_t i) { return boundary.points[i]; };
  for (const Boundary::SourceGrid &grid : boundary.grids)
    add_parcels_near(boxes, grid.reach + margin, grid.begin, grid.end, position, parcels);
  return parcels;
}

} // namespace

Halo::Halo(const Boundary &boundary, const std::vector<Vec3> &targets, const double margin)
    : boundary(boundary), rule(boundary.rule), by_grid(boundary.tiles) {
  const Communicator &comm = boundary.comm();
  if (comm.is_alone())
    return;
  struct Node {
    ClosestPoint projection;
    double weight;
    unsigned int component;
    unsigned int grid;
    unsigned int rank;
    std::uint32_t number;
  };
  const std::vector<Node> nodes =
      route.emplace(comm, parcels_for(boundary, targets, margin)).send([&](const std::uint32_t i) {
        unsigned int grid = 0;
        while (i >= boundary.grids[grid].end)
          ++grid;
        return Node{rule->nodes[i], rule->weights[i], rule->components[i], grid, comm.rank(), i};
      });

  const auto copies = std::make_shared<Rule>();
  const auto all_tiles = std::make_shared<std::vector<NodeTiles>>();
  copies->shape = rule->shape;
  copies->nodes.reserve(nodes.size());
  for (unsigned int grid = 0; grid < boundary.grids.size(); ++grid) {
    const std::size_t begin = copies->size();
    for (std::uint32_t k = 0; k < nodes.size(); ++k)
      if (nodes[k].grid == grid) {
        copies->nodes.push_back(nodes[k].projection);
        copies->weights.push_back(nodes[k].weight);
        copies->components.push_back(nodes[k].component);
        origins.push_back({nodes[k].rank, nodes[k].number, k});
      }
    all_tiles->emplace_back(*copies, begin, copies->size(), boundary.grids[grid].spacing);
  }
  rule = copies;
  by_grid = all_tiles;
}

std::optional<std::uint32_t> Halo::own_number(const std::uint32_t node) const {
  if (!route)
    return node;
  return origins[node].rank == boundary.comm().rank() ? std::optional(origins[node].node)
                                                      : std::nullopt;
}

std::vector<double> Halo::fetch(const std::vector<double> &own) const {
  if (!route || boundary.comm().all(own.empty()))
    return own;
  const std::vector<double> arrived = route->send(own);
  std::vector<double> values(origins.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = arrived[origins[i].arrival];
  return values;
}

Densities Halo::fetch(const Densities &own) const {
  return {fetch(own.single_layer), fetch(own.double_layer)};
}

} // namespace ibim::internal
