#include "potentials/contacts.h"

#include "base/batch.h"
#include "base/machine.h"

namespace ibim::internal {
namespace {

constexpr std::size_t targets_per_batch = 128;

struct Nearest {
  std::uint32_t tile = 0;
  std::uint32_t node = 0;
  double distance_square = infinity;
};

Nearest nearest_node(const NodeTiles &tiles, const Hits::iterator begin, const Hits::iterator end,
                     const Vec3 &point) {
  std::iter_swap(begin, std::min_element(begin, end, [](const auto &a, const auto &b) {
                   return a.distance_square < b.distance_square;
                 }));
  Nearest best;
  for (auto hit = begin; hit != end; ++hit) {
    const Tile &tile = tiles.tiles[hit->tile];
    for (std::size_t k = 0; k < Tile::size && hit->distance_square < best.distance_square; ++k)
      if (const double square =
              norm_square(point - Vec3{{tile.points[0][k], tile.points[1][k], tile.points[2][k]}});
          square < best.distance_square)
        best = {hit->tile, tile.nodes[k], square};
  }
  return best;
}

/// The order of `points` along a curve that fills the cells of this size around `origin`.
std::vector<std::uint32_t> z_order(const std::vector<Vec3> &points, const Vec3 &origin,
                                   const double cell) {
  std::vector<std::pair<std::uint64_t, std::uint32_t>> keys(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    keys[i].second = i;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      const auto index = static_cast<std::uint64_t>(
          std::clamp((points[i][axis] - origin[axis]) / cell + 16, 0., 1e18));
      for (unsigned int bit = 0; bit < 21 && index >> bit != 0; ++bit)
        keys[i].first |= (index >> bit & 1) << (3 * bit + axis);
    }
  }
  std::sort(keys.begin(), keys.end());
  std::vector<std::uint32_t> order(points.size());
  std::transform(keys.begin(), keys.end(), order.begin(),
                 [](const auto &key) { return key.second; });
  return order;
}

} // namespace

Hits &Contact::find_tiles(TileSearch &search, const Vec3 &point, const double radius) const {
  const Vicinity &vicinity = search.vicinity;
  const NodeTiles &tiles = vicinity.tiles(grid);
  Hits &hits = search.find(grid, point, radius);
  const auto is_other = [&](const NodeTiles::Hit &hit) {
    return tiles.summaries[hit.tile].component != vicinity.component(node);
  };
  hits.erase(std::remove_if(hits.begin(), hits.end(), is_other), hits.end());
  if (!face_tile)
    return hits;
  auto begin = hits.begin();
  Hits own;
  for (const auto end :
       sort_into_faces(tiles, begin, hits.end(), vicinity.boundary.grids[grid].kernel.delta)) {
    if (std::any_of(begin, end, [&](const NodeTiles::Hit &hit) { return hit.tile == face_tile; }))
      own.assign(begin, end);
    begin = end;
  }
  return hits = own;
}

void add_contacts(TileSearch &search, const Vec3 &point, const std::uint32_t target,
                  const double margin, std::vector<Contact> &contacts) {
  const Vicinity &vicinity = search.vicinity;
  for (std::uint32_t number = 0; number < vicinity.boundary.grids.size(); ++number) {
    const Boundary::Grid &grid = vicinity.boundary.grids[number];
    const NodeTiles &tiles = vicinity.tiles(number);
    const double reach = grid.reach + margin;
    const auto add = [&](const Nearest &nearest, const bool is_face) {
      const Vec3 offset = point - vicinity.foot(nearest.node).point;
      const Vec3 &normal = vicinity.foot(nearest.node).normal;
      const double distance =
          std::copysign(std::sqrt(nearest.distance_square), dot(offset, normal));
      if (std::abs(distance) < reach)
        contacts.push_back({target, number, nearest.node, false, distance,
                            distance == 0 ? normal : (1 / distance) * offset,
                            is_face ? std::optional(nearest.tile) : std::nullopt});
    };
    Hits &hits = search.find(number, point, reach);
    for (auto begin = hits.begin(); begin != hits.end();) {
      const unsigned int component = tiles.summaries[begin->tile].component;
      const auto end = std::partition(begin, hits.end(), [&](const NodeTiles::Hit &hit) {
        return tiles.summaries[hit.tile].component == component;
      });
      const Nearest nearest = nearest_node(tiles, begin, end, point);
      std::vector<Hits::iterator> faces;
      if (may_have_faces(tiles, begin, end, point, vicinity.foot(nearest.node).normal))
        faces = sort_into_faces(tiles, begin, end, grid.kernel.delta);
      if (faces.size() < 2)
        add(nearest, false);
      else
        for (const auto face_end : faces)
          add(nearest_node(tiles, std::exchange(begin, face_end), face_end, point), true);
      begin = end;
    }
  }
}

void find_feet(const Vicinity &vicinity, const Vec3 *targets, std::vector<Contact> &contacts) {
  // Newton's last step is squared.
  constexpr double precision = 1e-8;
  const Boundary &boundary = vicinity.boundary;
  for (std::uint32_t grid = 0; grid < boundary.grids.size(); ++grid)
    for (auto next = contacts.begin(); next != contacts.end();) {
      std::array<Contact *, batch_size> batch;
      std::array<Vec3, batch_size> points;
      std::array<Foot, batch_size> feet;
      std::size_t n = 0;
      for (; next != contacts.end() && n < batch_size; ++next)
        if (next->grid == grid) {
          points[n] = targets[next->target];
          feet[n] = vicinity.foot(next->node);
          batch[n++] = &*next;
        }
      const double h = boundary.grids[grid].spacing;
      boundary.rule->shape->closest_points(points.data(), feet.data(), n, h, precision);
      for (std::size_t k = 0; k < n; ++k) {
        Contact &contact = *batch[k];
        const Vec3 offset = points[k] - feet[k].point;
        if (feet[k].found() && norm(offset) < std::abs(contact.distance) + 1e-4 * h &&
            norm(cross(offset, feet[k].normal)) < 1e-2 * h &&
            dot(feet[k].normal, vicinity.foot(contact.node).normal) > -0.5) {
          contact.has_foot = true;
          contact.distance = dot(offset, feet[k].normal);
          contact.normal = feet[k].normal;
        }
      }
    }
}

Contacts collect_contacts(const Vicinity &vicinity, const std::vector<Vec3> &points,
                          const double margin,
                          const std::function<void(TileSearch &, std::vector<Contact> &)> &finish) {
  const Boundary &boundary = vicinity.boundary;
  const std::vector<std::uint32_t> order =
      z_order(points, boundary.rule->bounds.lower, 3 * boundary.rule->finest_spacing());
  Contacts contacts((points.size() + targets_per_batch - 1) / targets_per_batch);
  parallel_for(points.size(), targets_per_batch,
               [&](const std::size_t begin, const std::size_t end) {
                 std::vector<Contact> &batch = contacts[begin / targets_per_batch];
                 TileSearch search(vicinity);
                 for (std::size_t i = begin; i < end; ++i)
                   add_contacts(search, points[order[i]], order[i], margin, batch);
                 finish(search, batch);
               });
  return contacts;
}

Contacts contacts_between_sheets(const Vicinity &vicinity) {
  const Boundary &boundary = vicinity.boundary;
  Contacts result;
  for (std::size_t grid = 0; grid < boundary.grids.size(); ++grid) {
    const NodeTiles &tiles = vicinity.tiles(grid);
    const std::size_t first = result.size();
    result.resize(first + tiles.tiles.size());
    parallel_for(tiles.tiles.size(), 16, [&](const std::size_t begin, const std::size_t end) {
      TileSearch search(vicinity);
      for (std::size_t number = begin; number < end; ++number) {
        std::vector<Contact> &batch = result[first + number];
        // Most tiles have no other sheet near, which one search from the middle shows.
        const Box &bounds = tiles.summaries[number].bounds;
        add_contacts(search, bounds.center(), 0, norm(bounds.extent()) / 2, batch);
        const bool is_alone = batch.size() < 2;
        batch = {};
        const Tile &tile = tiles.tiles[number];
        for (std::size_t k = 0; !is_alone && k < Tile::size; ++k)
          if (const auto own = vicinity.own_number(tile.nodes[k]);
              own && (k == 0 || tile.nodes[k] != tile.nodes[k - 1]))
            add_contacts(search, boundary.points[*own], *own, 0, batch);
        const auto is_own = [&](const Contact &contact) {
          return vicinity.component(contact.node) == boundary.rule->components[contact.target] &&
                 contact.distance == 0;
        };
        batch.erase(std::remove_if(batch.begin(), batch.end(), is_own), batch.end());
        batch.shrink_to_fit();
        find_feet(vicinity, boundary.points.data(), batch);
      }
    });
  }
  result.erase(
      std::remove_if(result.begin(), result.end(), std::mem_fn(&std::vector<Contact>::empty)),
      result.end());
  return result;
}

bool encloses(const Boundary &boundary, const unsigned int component, const bool faces_out,
              const Vec3 &point) {
  std::vector<Contact> contacts;
  const Vicinity vicinity(boundary, {point}, 0);
  TileSearch search(vicinity);
  add_contacts(search, point, 0, 0, contacts);
  find_feet(vicinity, &point, contacts);
  const Contact *nearest = nullptr;
  for (const Contact &contact : contacts)
    if (vicinity.component(contact.node) == component &&
        std::abs(contact.distance) <
            (nearest ? std::abs(nearest->distance) : boundary.grids[contact.grid].spacing))
      nearest = &contact;
  if (nearest != nullptr)
    return std::signbit(nearest->distance) == faces_out;

  // From a cell away, the plain kernel tells a winding number of one from none.
  double winding = 0;
  for (std::size_t i = 0; i < boundary.size(); ++i)
    if (boundary.rule->components[i] == component) {
      const Vec3 offset = point - boundary.points[i];
      winding += boundary.rule->weights[i] * dot(offset, boundary.normals[i]) *
                 laplace_kernel(boundary.dim(), norm_square(offset)).slope;
    }
  return std::abs(boundary.team().sum(winding)) > 0.5;
}

} // namespace ibim::internal
