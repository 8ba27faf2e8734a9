#include "quadrature/tube.h"

#include "base/batch.h"
#include "base/machine.h"
#include "parallel/route.h"
#include "quadrature/tuning.h"

#include <map>

namespace ibim::internal {
namespace {

constexpr std::uint32_t none = SparseGrid::none;

} // namespace

Tube::Tube(const Shape &shape, const TubeSettings &settings, const std::vector<Seed> &seeds,
           Partition given)
    : shape(shape), settings(settings), grid(shape.spacedim(), settings.origin, settings.spacing),
      partition(std::move(given)) {
  const auto room = static_cast<std::size_t>(tuning::tube::reserve_factor *
                                             static_cast<double>(settings.expected_nodes));
  reserve_large(nodes.projections, room);
  reserve_large(nodes.distances, room);
  reserve_large(nodes.components, room);
  reserve_large(links, room);

  sow(seeds);
  while (partition.comm.any(!for_others.empty()))
    take_candidates_of_others();
  component_list = std::move(growing).finish(partition.comm, nodes.components);
}

void Tube::sow(const std::vector<Seed> &seeds) {
  // Most seeds lie on a component that an earlier one has grown, so they are sown a few at a time.
  auto seed = seeds.begin();
  for (std::size_t handful = 1; seed != seeds.end(); handful *= 2) {
    const std::size_t begin = links.size();
    for (; seed != seeds.end() && links.size() < begin + handful; ++seed)
      if (const SparseGrid::Index index = node_above(seed->projection);
          partition.owns(grid.position(index)) && !component_of(seed->projection))
        add_candidate(grid.insert(index), seed->projection, settings.offset, growing.add());
    grow(begin);
  }
}

void Tube::take_candidates_of_others() {
  const std::vector<Candidate> sent = std::exchange(for_others, {});
  std::vector<Route::Parcel> parcels;
  for (std::uint32_t i = 0; i < sent.size(); ++i)
    parcels.push_back({partition.owner(sent[i].position), i});

  const std::size_t begin = links.size();
  std::map<std::pair<unsigned int, unsigned int>, unsigned int> own_components;
  for (const Candidate &candidate : Route(partition.comm, parcels).send(sent)) {
    const auto [entry, is_new] = own_components.try_emplace({candidate.rank, candidate.component});
    if (is_new) {
      entry->second = growing.add();
      growing.bridges.push_back({entry->second, candidate.rank, candidate.component});
    }
    const SparseGrid::Cell cell = grid.insert(grid.nearest(candidate.position));
    if (const Node node = node_on_sheet(cell, candidate.start, candidate.distance); node != none)
      growing.unite(nodes.components[node], entry->second);
    else
      add_candidate(cell, candidate.start, candidate.distance, entry->second);
  }
  grow(begin);
}

/// The node at `cell` that goes on from a neighbour with this closest point, if it is there yet.
inline Tube::Node Tube::node_on_sheet(const SparseGrid::Cell cell, const ClosestPoint &projection,
                                      const double distance) {
  using namespace tuning::tube;
  Node node = grid[cell];
  for (; node != none; node = links[node].next)
    if ((!shape.is_oriented ||
         (std::abs(nodes.distances[node] - distance) < same_sheet_distance * settings.spacing &&
          dot(nodes.projections[node].normal, projection.normal) > same_sheet_cosine)) &&
        on_one_strand(nodes.projections[node], projection))
      break;
  return node;
}

void Tube::add_candidate(const SparseGrid::Cell cell, const ClosestPoint &start,
                         const double distance, const unsigned int component) {
  links.push_back({cell, grid[cell]});
  grid[cell] = links.size() - 1;
  nodes.projections.push_back(start);
  nodes.distances.push_back(distance);
  nodes.components.push_back(component);
}

void Tube::grow(std::size_t begin) {
  for (std::size_t end = links.size(); begin < end; begin = std::exchange(end, links.size())) {
    if (const double bytes = bytes_per_node * static_cast<double>(end); bytes > settings.max_bytes)
      require_memory("A grid that is not yet complete", bytes, settings.max_bytes);
    const std::size_t nodes_per_task = std::max(4 * batch_size, shape.run_length);
    parallel_for(end - begin, nodes_per_task, [&](const std::size_t from, const std::size_t to) {
      for (std::size_t i = from; i < to; i += shape.run_length)
        find_closest_points(begin + i, begin + std::min(to, i + shape.run_length));
    });
    for (Node node = begin; node < end; ++node)
      settle(node);
    for (Node node = begin; node < end; ++node)
      if (is_member(node))
        spread_from(node);
  }
}

void Tube::find_closest_points(const std::size_t begin, const std::size_t end) {
  std::vector<Vec3> targets(end - begin);
  for (std::size_t i = begin; i < end; ++i)
    targets[i - begin] = grid.position(links[i].cell);
  shape.closest_points(targets.data(), &nodes.projections[begin], end - begin, settings.spacing,
                       settings.precision);
  for (std::size_t i = begin; i < end; ++i) {
    ClosestPoint &projection = nodes.projections[i];
    const Vec3 offset = targets[i - begin] - projection.point;
    const double distance = shape.is_oriented ? dot(offset, projection.normal) : norm(offset);
    // If a search ends on a cusp or a tip, the node does not lie on the normal there.
    if (!(norm_square(offset) - distance * distance <
          tuning::tube::largest_offset_square * settings.spacing * settings.spacing))
      projection.curvature = not_a_number;
    if (!projection.found())
      continue;
    const bool has_ended = (shape.has_rim && shape.beyond_rim(projection) > settings.spacing) ||
                           (settings.keeps && !settings.keeps(projection.point));
    nodes.distances[i] = has_ended ? infinity : distance;
  }
}

void Tube::settle(const Node node) {
  using namespace tuning::tube;
  const ClosestPoint &projection = nodes.projections[node];
  TubeComponent &component = growing[nodes.components[node]];
  if (!projection.found()) {
    if (std::abs(nodes.distances[node] - settings.offset) < core_share * settings.half_width &&
        !component.gap)
      component.gap = projection.point;
    discard(node);
    return;
  }
  if (nodes.distances[node] == infinity) {
    discard(node);
    return;
  }
  const double excess =
      shape.dim == 1 ? shape.excess(projection) : shape.domain.excess(projection.point);
  if (excess > shape.domain.slack) {
    const double beyond = shape.domain.excess(projection.point);
    component.is_clipped = component.is_clipped || (beyond > shape.domain.slack &&
                                                    beyond < runaway_distance * settings.spacing);
    if (excess > settings.overhang) {
      discard(node);
      return;
    }
  }
  unsigned int n_others = 0;
  for (Node other = links[node].next; other != none; other = links[other].next) {
    const ClosestPoint &twin = nodes.projections[other];
    if (norm(twin.point - projection.point) < twin_distance * settings.spacing &&
        (shape.has_only_closest_points || dot(twin.normal, projection.normal) > twin_cosine) &&
        on_one_strand(twin, projection)) {
      growing.unite(nodes.components[node], nodes.components[other]);
      discard(node);
      return;
    }
    ++n_others;
  }
  if (n_others >= max_sheets_per_cell)
    discard(node);
  else if (is_member(node))
    ++component.n_nodes;
}

void Tube::discard(const Node node) {
  Node *entry = &grid[links[node].cell];
  while (*entry != node)
    entry = &links[*entry].next;
  *entry = links[node].next;
  nodes.distances[node] = infinity;
}

void Tube::spread_from(const Node node) {
  const unsigned int component = growing.root(nodes.components[node]);
  if (growing[component].n_nodes >= settings.max_component_nodes) {
    growing[component].is_unfinished = true;
    return;
  }
  const ClosestPoint projection = nodes.projections[node];
  const double h = settings.spacing;
  const double reach = settings.half_width + tuning::tube::margin * h;
  const SparseGrid::Cell here = links[node].cell;
  const double distance_here = nodes.distances[node];
  // In cells. It keeps a node on the shape from dividing by zero.
  constexpr double least_distance = 1e-9;
  const Vec3 away = shape.is_oriented ? projection.normal
                                      : (1 / (distance_here + least_distance * h)) *
                                            (grid.position(here) - projection.point);
  const auto try_neighbor = [&](const unsigned int axis, const bool forward) {
    const double distance = distance_here + (forward ? h : -h) * away[axis];
    if (std::abs(distance - settings.offset) > reach)
      return;
    const SparseGrid::Cell cell = grid.neighbor(here, axis, forward);
    if (const Node other = node_on_sheet(cell, projection, distance); other != none) {
      if (nodes.components[other] != component)
        growing.unite(nodes.components[other], component);
    } else if (partition.comm.is_alone() || partition.owns(grid.position(cell)))
      add_candidate(cell, projection, distance, component);
    else
      for_others.push_back(
          {grid.position(cell), projection, distance, component, partition.comm.rank()});
  };
  for (unsigned int axis = 0; axis < shape.spacedim(); ++axis) {
    try_neighbor(axis, false);
    try_neighbor(axis, true);
  }
}

std::optional<unsigned int> Tube::component_of(const ClosestPoint &projection) const {
  const double h = settings.spacing;
  for (Node node = grid.look_up(node_above(projection)); node != none; node = links[node].next) {
    const ClosestPoint &other = nodes.projections[node];
    const bool is_level =
        dot(other.normal, projection.normal) > tuning::tube::same_sheet_cosine &&
        std::abs(dot(other.point - projection.point, other.normal + projection.normal)) <
            tuning::tube::largest_chord_height * h;
    if (is_member(node) && (is_level || !shape.is_oriented) &&
        std::abs(other.curvature - projection.curvature) * h <
            1 + 3 * std::abs(settings.offset * projection.curvature) &&
        on_one_strand(other, projection))
      return nodes.components[node];
  }
  return {};
}

std::vector<unsigned int> Tube::components_near(const Vec3 &point) const {
  std::vector<unsigned int> found;
  for_each_touching(grid.nearest(point), shape.spacedim(), [&](const GridIndex &index) {
    for (Node node = grid.look_up(index); node != none; node = links[node].next)
      if (is_member(node))
        found.push_back(nodes.components[node]);
  });
  return found;
}

TubeNodes Tube::release() && {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < links.size(); ++i)
    if (is_member(i)) {
      if (settings.keeps_positions)
        nodes.positions.push_back(grid.position(links[i].cell));
      nodes.bounds.include(nodes.projections[i].point);
      nodes.projections[kept] = nodes.projections[i];
      nodes.distances[kept] = nodes.distances[i];
      nodes.components[kept++] = nodes.components[i];
    }
  nodes.projections.resize(kept);
  nodes.distances.resize(kept);
  nodes.components.resize(kept);
  return std::move(nodes);
}

} // namespace ibim::internal
