#include "quadrature/tube.h"

#include "base/batch.h"
#include "base/machine.h"
#include "parallel/route.h"

#include <map>

namespace ibim::internal {
namespace {

constexpr std::uint32_t none = SparseGrid::none;

/// A neighbour is tried if a tangent plane puts it this many cells beyond the tube, or fewer. That
/// covers the plane's error for the nearest of the neighbours that lead to a node.
constexpr double margin = 0.15;

/// At the centre of a ball every point is closest. No grid node is taken more often than this.
constexpr unsigned int max_sheets_per_cell = 6;

} // namespace

Tube::Tube(const Shape &shape, const TubeSettings &settings, const std::vector<Seed> &seeds,
           Partition given)
    : shape(shape), settings(settings), grid(shape.spacedim(), settings.origin, settings.spacing),
      partition(std::move(given)) {
  const auto room = static_cast<std::size_t>(1.2 * static_cast<double>(settings.expected_nodes));
  reserve_large(nodes.feet, room);
  reserve_large(nodes.distances, room);
  reserve_large(nodes.sheets, room);
  reserve_large(links, room);

  sow(seeds);
  while (partition.team.any(!for_others.empty()))
    take_candidates_of_others();
  sheet_list = std::move(growing).finish(partition.team, nodes.sheets);
}

void Tube::sow(const std::vector<Seed> &seeds) {
  // Most seeds lie on a sheet that an earlier one has grown, so they are sown a few at a time.
  auto seed = seeds.begin();
  for (std::size_t handful = 1; seed != seeds.end(); handful *= 2) {
    const std::size_t begin = links.size();
    for (; seed != seeds.end() && links.size() < begin + handful; ++seed)
      if (const SparseGrid::Index index = node_above(seed->foot);
          partition.owns(grid.position(index)) && !sheet_of(seed->foot))
        add_candidate(grid.insert(index), seed->foot, settings.offset, growing.add());
    grow(begin);
  }
}

void Tube::take_candidates_of_others() {
  const std::vector<Candidate> sent = std::exchange(for_others, {});
  std::vector<Route::Parcel> parcels;
  for (std::uint32_t i = 0; i < sent.size(); ++i)
    parcels.push_back({partition.owner(sent[i].position), i});

  const std::size_t begin = links.size();
  std::map<std::pair<unsigned int, unsigned int>, unsigned int> own_sheets;
  for (const Candidate &candidate : Route(partition.team, parcels).send(sent)) {
    const auto [entry, is_new] = own_sheets.try_emplace({candidate.rank, candidate.sheet});
    if (is_new) {
      entry->second = growing.add();
      growing.bridges.push_back({entry->second, candidate.rank, candidate.sheet});
    }
    const SparseGrid::Cell cell = grid.insert(grid.nearest(candidate.position));
    if (const Node node = node_on_sheet(cell, candidate.start, candidate.distance); node != none)
      growing.unite(nodes.sheets[node], entry->second);
    else
      add_candidate(cell, candidate.start, candidate.distance, entry->second);
  }
  grow(begin);
}

/// The node at `cell` that goes on from a neighbour with this foot, if it is there yet.
inline Tube::Node Tube::node_on_sheet(const SparseGrid::Cell cell, const Foot &foot,
                                      const double distance) {
  Node node = grid[cell];
  for (; node != none; node = links[node].next)
    if ((!shape.is_oriented ||
         (std::abs(nodes.distances[node] - distance) < 0.4 * settings.spacing &&
          dot(nodes.feet[node].normal, foot.normal) > 0.7)) &&
        on_one_strand(nodes.feet[node], foot))
      break;
  return node;
}

void Tube::add_candidate(const SparseGrid::Cell cell, const Foot &start, const double distance,
                         const unsigned int sheet) {
  links.push_back({cell, grid[cell]});
  grid[cell] = links.size() - 1;
  nodes.feet.push_back(start);
  nodes.distances.push_back(distance);
  nodes.sheets.push_back(sheet);
}

void Tube::grow(std::size_t begin) {
  for (std::size_t end = links.size(); begin < end; begin = std::exchange(end, links.size())) {
    if (const double bytes = bytes_per_node * static_cast<double>(end); bytes > settings.max_bytes)
      require_memory("A grid that is not yet complete", bytes, settings.max_bytes);
    parallel_for(end - begin, 4 * batch_size, [&](const std::size_t from, const std::size_t to) {
      for (std::size_t i = from; i < to; i += batch_size)
        find_feet(begin + i, begin + std::min(to, i + batch_size));
    });
    for (Node node = begin; node < end; ++node)
      settle(node);
    for (Node node = begin; node < end; ++node)
      if (is_member(node))
        spread_from(node);
  }
}

void Tube::find_feet(const std::size_t begin, const std::size_t end) {
  std::array<Vec3, batch_size> targets{};
  for (std::size_t i = begin; i < end; ++i)
    targets[i - begin] = grid.position(links[i].cell);
  shape.closest_points(targets.data(), &nodes.feet[begin], end - begin, settings.spacing,
                       settings.precision);
  for (std::size_t i = begin; i < end; ++i) {
    Foot &foot = nodes.feet[i];
    const Vec3 offset = targets[i - begin] - foot.point;
    const double distance = shape.is_oriented ? dot(offset, foot.normal) : norm(offset);
    // A search that ends on a cusp or a tip has its node off the normal, at any distance.
    if (!(norm_square(offset) - distance * distance < 0.01 * settings.spacing * settings.spacing))
      foot.curvature = not_a_number;
    if (foot.found())
      nodes.distances[i] =
          shape.has_edges && shape.beyond_edge(foot) > settings.spacing ? infinity : distance;
  }
}

void Tube::settle(const Node node) {
  const Foot &foot = nodes.feet[node];
  Sheet &sheet = growing[nodes.sheets[node]];
  if (!foot.found()) {
    // The tube's outermost nodes may pass a centre of curvature without harm.
    if (std::abs(nodes.distances[node] - settings.offset) < 0.8 * settings.half_width && !sheet.gap)
      sheet.gap = foot.point;
    discard(node);
    return;
  }
  if (nodes.distances[node] == infinity) {
    discard(node);
    return;
  }
  const double excess = shape.dim == 1 ? shape.excess(foot) : shape.domain.excess(foot.point);
  if (excess > shape.domain.slack) {
    // A foot far beyond is a search that has run away, as one may at a cusp.
    const double beyond = shape.domain.excess(foot.point);
    sheet.is_clipped =
        sheet.is_clipped || (beyond > shape.domain.slack && beyond < 10 * settings.spacing);
    if (excess > settings.overhang) {
      discard(node);
      return;
    }
  }
  unsigned int n_others = 0;
  for (Node other = links[node].next; other != none; other = links[other].next) {
    const Foot &twin = nodes.feet[other];
    if (norm(twin.point - foot.point) < 0.01 * settings.spacing &&
        (shape.is_bare || dot(twin.normal, foot.normal) > 0.9) && on_one_strand(twin, foot)) {
      growing.unite(nodes.sheets[node], nodes.sheets[other]);
      discard(node);
      return;
    }
    ++n_others;
  }
  if (n_others >= max_sheets_per_cell)
    discard(node);
  else if (is_member(node))
    ++sheet.n_nodes;
}

void Tube::discard(const Node node) {
  Node *entry = &grid[links[node].cell];
  while (*entry != node)
    entry = &links[*entry].next;
  *entry = links[node].next;
  nodes.distances[node] = infinity;
}

void Tube::spread_from(const Node node) {
  const unsigned int sheet = growing.root(nodes.sheets[node]);
  if (growing[sheet].n_nodes >= settings.max_sheet_nodes) {
    growing[sheet].is_unfinished = true;
    return;
  }
  const Foot foot = nodes.feet[node];
  const double h = settings.spacing;
  const double reach = settings.half_width + margin * h;
  const SparseGrid::Cell here = links[node].cell;
  const double distance_here = nodes.distances[node];
  const Vec3 away = shape.is_oriented
                        ? foot.normal
                        : (1 / (distance_here + 1e-9 * h)) * (grid.position(here) - foot.point);
  const auto try_neighbor = [&](const unsigned int axis, const bool forward) {
    const double distance = distance_here + (forward ? h : -h) * away[axis];
    if (std::abs(distance - settings.offset) > reach)
      return;
    const SparseGrid::Cell cell = grid.neighbor(here, axis, forward);
    if (const Node other = node_on_sheet(cell, foot, distance); other != none) {
      if (nodes.sheets[other] != sheet)
        growing.unite(nodes.sheets[other], sheet);
    } else if (partition.team.is_alone() || partition.owns(grid.position(cell)))
      add_candidate(cell, foot, distance, sheet);
    else
      for_others.push_back({grid.position(cell), foot, distance, sheet, partition.team.rank()});
  };
  for (unsigned int axis = 0; axis < shape.spacedim(); ++axis) {
    try_neighbor(axis, false);
    try_neighbor(axis, true);
  }
}

std::optional<unsigned int> Tube::sheet_of(const Foot &foot) const {
  const double h = settings.spacing;
  for (Node node = grid.look_up(node_above(foot)); node != none; node = links[node].next) {
    // A chord of a smooth sheet is at right angles to the mean of its ends' normals, to third
    // order.
    const Foot &other = nodes.feet[node];
    const bool is_level =
        dot(other.normal, foot.normal) > 0.7 &&
        std::abs(dot(other.point - foot.point, other.normal + foot.normal)) < 0.05 * h;
    if (is_member(node) && (is_level || !shape.is_oriented) &&
        std::abs(other.curvature - foot.curvature) * h <
            1 + 3 * std::abs(settings.offset * foot.curvature) &&
        on_one_strand(other, foot))
      return nodes.sheets[node];
  }
  return {};
}

std::vector<unsigned int> Tube::sheets_near(const Vec3 &point) const {
  std::vector<unsigned int> found;
  const SparseGrid::Index center = grid.nearest(point);
  for (int k = 0; k < (shape.spacedim() == 2 ? 9 : 27); ++k) {
    const SparseGrid::Index index{center[0] + k % 3 - 1, center[1] + k / 3 % 3 - 1,
                                  center[2] + (k / 9 + 1) % 3 - 1};
    for (Node node = grid.look_up(index); node != none; node = links[node].next)
      if (is_member(node))
        found.push_back(nodes.sheets[node]);
  }
  return found;
}

TubeNodes Tube::release() && {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < links.size(); ++i)
    if (is_member(i)) {
      if (settings.keeps_positions)
        nodes.positions.push_back(grid.position(links[i].cell));
      nodes.bounds.include(nodes.feet[i].point);
      nodes.feet[kept] = nodes.feet[i];
      nodes.distances[kept] = nodes.distances[i];
      nodes.sheets[kept++] = nodes.sheets[i];
    }
  nodes.feet.resize(kept);
  nodes.distances.resize(kept);
  nodes.sheets.resize(kept);
  return std::move(nodes);
}

} // namespace ibim::internal
