#include "potentials/contacts.h"

#include "base/batch.h"
#include "base/machine.h"

namespace ibim::internal {
namespace {

using Hits = std::vector<NodeTiles::Hit>;
constexpr std::size_t targets_per_batch = 128;

/// The nearest node in some tiles, and the square of its distance.
std::pair<std::uint32_t, double> nearest_node(const NodeTiles &tiles, const Hits::iterator begin,
                                              const Hits::iterator end, const Vec3 &point) {
  std::iter_swap(begin, std::min_element(begin, end, [](const auto &a, const auto &b) {
                   return a.distance_square < b.distance_square;
                 }));
  std::pair<std::uint32_t, double> best{0, infinity};
  for (auto hit = begin; hit != end; ++hit) {
    const Tile &tile = tiles.tiles[hit->tile];
    for (std::size_t k = 0; k < Tile::size && hit->distance_square < best.second; ++k)
      if (const double square =
              norm_square(point - Vec3{{tile.points[0][k], tile.points[1][k], tile.points[2][k]}});
          square < best.second)
        best = {tile.nodes[k], square};
  }
  return best;
}

/// Whether some of a component's tiles face against `normal`, and are well nearer than any that
/// could join them to the rest.
bool has_second_face(const Boundary::Grid &grid, const Hits::iterator begin,
                     const Hits::iterator end, const Vec3 &normal) {
  double opposite = infinity;
  double sideways = infinity;
  for (auto hit = begin; hit != end; ++hit) {
    const double cosine = dot(grid.tiles.summaries[hit->tile].normal, normal);
    if (cosine < 0.4) {
      double &least = cosine < -0.5 ? opposite : sideways;
      least = std::min(least, hit->distance_square);
    }
  }
  return opposite + std::pow(1.5 * grid.kernel.delta, 2) < sideways;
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

void add_contacts(const Boundary &boundary, const Vec3 &point, const std::uint32_t target,
                  const double margin, std::vector<Contact> &contacts) {
  thread_local Hits hits;
  for (std::uint32_t number = 0; number < boundary.grids.size(); ++number) {
    const Boundary::Grid &grid = boundary.grids[number];
    const double reach = grid.reach + margin;
    const auto add = [&](const std::pair<std::uint32_t, double> &nearest, const Vec3 &facing) {
      const Vec3 offset = point - boundary.points[nearest.first];
      const Vec3 &normal = boundary.normals[nearest.first];
      const double distance = std::copysign(std::sqrt(nearest.second), dot(offset, normal));
      if (std::abs(distance) < reach)
        contacts.push_back({target, number, nearest.first, false, distance,
                            distance == 0 ? normal : (1 / distance) * offset, facing});
    };
    grid.tiles.find(point, reach, hits);
    for (auto begin = hits.begin(); begin != hits.end();) {
      const unsigned int component = grid.tiles.summaries[begin->tile].component;
      const auto end = std::partition(begin, hits.end(), [&](const NodeTiles::Hit &hit) {
        return grid.tiles.summaries[hit.tile].component == component;
      });
      const auto nearest = nearest_node(grid.tiles, begin, end, point);
      const Vec3 &normal = boundary.normals[nearest.first];
      if (has_second_face(grid, begin, end, normal)) {
        const auto middle = std::partition(begin, end, [&](const NodeTiles::Hit &hit) {
          return dot(grid.tiles.summaries[hit.tile].normal, normal) < 0;
        });
        add(nearest, normal);
        add(nearest_node(grid.tiles, begin, middle, point), -1 * normal);
      } else
        add(nearest, {});
      begin = end;
    }
  }
}

void find_feet(const Boundary &boundary, const Vec3 *targets, std::vector<Contact> &contacts) {
  // Newton's last step is squared.
  constexpr double precision = 1e-8;
  const Rule &rule = *boundary.rule;
  for (std::uint32_t grid = 0; grid < boundary.grids.size(); ++grid)
    for (auto next = contacts.begin(); next != contacts.end();) {
      std::array<Contact *, batch_size> batch;
      std::array<Vec3, batch_size> points;
      std::array<Foot, batch_size> feet;
      std::size_t n = 0;
      for (; next != contacts.end() && n < batch_size; ++next)
        if (next->grid == grid) {
          points[n] = targets[next->target];
          feet[n] = rule.feet[next->node];
          batch[n++] = &*next;
        }
      const double h = boundary.grids[grid].spacing;
      rule.shape->closest_points(points.data(), feet.data(), n, h, precision);
      for (std::size_t k = 0; k < n; ++k) {
        Contact &contact = *batch[k];
        const Vec3 offset = points[k] - feet[k].point;
        if (feet[k].found() && norm(offset) < std::abs(contact.distance) + 1e-4 * h &&
            norm(cross(offset, feet[k].normal)) < 1e-2 * h &&
            dot(feet[k].normal, boundary.normals[contact.node]) > -0.5) {
          contact.has_foot = true;
          contact.distance = dot(offset, feet[k].normal);
          contact.normal = feet[k].normal;
        }
      }
    }
}

Contacts collect_contacts(const Boundary &boundary, const std::vector<Vec3> &points,
                          const std::function<void(std::uint32_t, std::vector<Contact> &)> &find,
                          const std::function<void(std::vector<Contact> &)> &finish) {
  const std::vector<std::uint32_t> order =
      z_order(points, boundary.rule->bounds.lower, 3 * boundary.rule->finest_spacing());
  Contacts contacts((points.size() + targets_per_batch - 1) / targets_per_batch);
  parallel_for(points.size(), targets_per_batch,
               [&](const std::size_t begin, const std::size_t end) {
                 std::vector<Contact> &batch = contacts[begin / targets_per_batch];
                 for (std::size_t i = begin; i < end; ++i)
                   find(order[i], batch);
                 finish(batch);
               });
  return contacts;
}

Contacts contacts_between_sheets(const Boundary &boundary) {
  const std::vector<unsigned int> &components = boundary.rule->components;
  Contacts result;
  for (const Boundary::Grid &grid : boundary.grids) {
    const std::size_t first = result.size();
    result.resize(first + grid.tiles.tiles.size());
    parallel_for(grid.tiles.tiles.size(), 16, [&](const std::size_t begin, const std::size_t end) {
      for (std::size_t number = begin; number < end; ++number) {
        std::vector<Contact> &batch = result[first + number];
        // Most tiles have no other sheet near, which one search from the middle shows.
        const Box &bounds = grid.tiles.summaries[number].bounds;
        add_contacts(boundary, bounds.center(), 0, norm(bounds.extent()) / 2, batch);
        const bool is_alone = batch.size() < 2;
        batch = {};
        const Tile &tile = grid.tiles.tiles[number];
        for (std::size_t k = 0; !is_alone && k < Tile::size; ++k)
          if (k == 0 || tile.nodes[k] != tile.nodes[k - 1])
            add_contacts(boundary, boundary.points[tile.nodes[k]], tile.nodes[k], 0, batch);
        const auto is_own = [&](const Contact &contact) {
          return components[contact.node] == components[contact.target] &&
                 dot(contact.facing, boundary.normals[contact.target]) >= 0;
        };
        batch.erase(std::remove_if(batch.begin(), batch.end(), is_own), batch.end());
        batch.shrink_to_fit();
        find_feet(boundary, boundary.points.data(), batch);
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
  add_contacts(boundary, point, 0, 0, contacts);
  find_feet(boundary, &point, contacts);
  const Contact *nearest = nullptr;
  for (const Contact &contact : contacts)
    if (boundary.rule->components[contact.node] == component &&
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
  return std::abs(winding) > 0.5;
}

} // namespace ibim::internal
