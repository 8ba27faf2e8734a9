#include "geometry/mesh/union/assembly.h"

#include "geometry/nesting.h"

namespace ibim::internal {
namespace {

/// A unit vector with no simple ratio between its entries. A ray along it meets an edge of a mesh
/// only by a chance of the order of the rounding.
constexpr Vec3 generic_direction{{0.5773502691896258, 0.3183098861837907, 0.7518945956876728}};

/// Coincident triangles are looked for within so many tolerances.
constexpr double coincident_reach = 3;

/// Off a triangle's normal by so much, in a generic direction. It is small, so that a ray from a
/// triangle passes through those that lie on it.
constexpr double ray_tilt = 0.25;

/// An open shell has an outside if it holds this share of the volume of a cone on all its area.
constexpr double least_bowl_share = 1e-3;

Vec3 ray_off(const Facet &facet) {
  return facet.normal() + ray_tilt * generic_direction;
}

} // namespace

struct Assembly::ShellSummary {
  Box bounds;
  double area = 0;
  double volume = 0; ///< Negative if it was wound inwards.

  /// The widest triangle that is in no contact, and then all that are in one.
  std::vector<std::uint32_t> probes;
};

Assembly::Assembly(Mesh given) : facets(std::move(given)), contacts(facets) {
  const std::vector<ShellSummary> shells = summarize_shells();
  for (std::size_t s = 0; s < shells.size(); ++s)
    kinds.push_back(mesh().is_open[s] ||
                            2 * std::abs(shells[s].volume) <= mesh().tolerance * shells[s].area
                        ? ShellKind::sheet
                        : ShellKind::solid);
  find_cavities(shells);

  for (std::size_t i = 0; i < mesh().size(); ++i) {
    const unsigned int s = mesh().components[i];
    const ShellSummary &shell = shells[s];
    const double least_volume =
        mesh().is_open[s] ? least_bowl_share * shell.area * shell.bounds.longest_side() / 3 : 0;
    if ((shell.volume < -least_volume) != (kinds[s] == ShellKind::cavity))
      facets.mesh.triangles[i] = reversed(mesh().triangles[i]);
  }
  for (std::size_t s = 0; s < shells.size() && !has_buried_sheet; ++s)
    has_buried_sheet = kinds[s] == ShellKind::sheet && !shells[s].probes.empty() &&
                       is_inside(mesh().facet(shells[s].probes[0]).centroid());
}

std::vector<Assembly::ShellSummary> Assembly::summarize_shells() const {
  std::vector<ShellSummary> shells(mesh().is_open.size());
  std::vector<double> widths(shells.size());
  for (std::uint32_t i = 0; i < mesh().size(); ++i) {
    const unsigned int s = mesh().components[i];
    const Facet facet = mesh().facet(i);
    shells[s].bounds.include(facet.bounds());
    shells[s].area += norm(facet.area());
    if (!contacts.has_triangle[i] && facet.width() > widths[s]) {
      widths[s] = facet.width();
      shells[s].probes = {i};
    }
  }
  for (std::uint32_t i = 0; i < mesh().size(); ++i) {
    ShellSummary &shell = shells[mesh().components[i]];
    const Facet facet = mesh().facet(i);
    shell.volume += dot(facet[0] - shell.bounds.center(), facet.area()) / 3;
    if (contacts.has_triangle[i])
      shell.probes.push_back(i);
  }
  return shells;
}

bool Assembly::encloses(const unsigned int outer, const unsigned int inner,
                        const ShellSummary &summary) const {
  const Meeting meeting = contacts.between(outer, inner);
  if (meeting == Meeting::crossing)
    return false;
  // Where shells only touch, one may still leave the other along its edges.
  for (const std::uint32_t probe : summary.probes) {
    const Vec3 point = mesh().facet(probe).centroid();
    bool is_on_outer = false;
    for_each_at(point, [&](const std::uint32_t triangle) {
      is_on_outer = is_on_outer || mesh().components[triangle] == outer;
    });
    int winding = 0;
    for (const Hit &hit : hits_along({point, generic_direction}))
      winding += mesh().components[hit.triangle] == outer ? hit.sign : 0;
    if (!is_on_outer && (winding == 0 || meeting == Meeting::apart))
      return winding != 0;
  }
  return true;
}

/**
 * A shell within a solid is a cavity, and one within a cavity a solid. But a solid is what shares a
 * face with the shell around it, and so is one that reaches from a wall into a cavity. Only the
 * winding tells that from a second cavity.
 */
void Assembly::find_cavities(const std::vector<ShellSummary> &shells) {
  std::vector<Box> bounds;
  std::vector<double> volumes;
  for (const ShellSummary &shell : shells) {
    bounds.push_back(shell.bounds);
    volumes.push_back(shell.volume);
  }
  const Nesting nesting(bounds, volumes, [&](const unsigned int outer, const unsigned int inner) {
    const Box room = bounds[outer].widened(coincident_reach * mesh().tolerance);
    return kinds[outer] != ShellKind::sheet && kinds[inner] != ShellKind::sheet &&
           room.distance_square({bounds[inner].lower, bounds[inner].lower}) == 0 &&
           room.distance_square({bounds[inner].upper, bounds[inner].upper}) == 0 &&
           encloses(outer, inner, shells[inner]);
  });

  const auto are_wound_alike = [&](const unsigned int a, const unsigned int b) {
    return (volumes[a] > 0) == (volumes[b] > 0);
  };
  std::vector<bool> overlaps_opposite(shells.size());
  for (const auto &[pair, meeting] : contacts.by_shells)
    if (const auto [a, b] = pair; meeting >= Meeting::coincident && !are_wound_alike(a, b) &&
                                  nesting.parents[a] == nesting.parents[b])
      overlaps_opposite[a] = overlaps_opposite[b] = true;

  for (auto s = nesting.innermost_first.rbegin(); s != nesting.innermost_first.rend(); ++s)
    if (const unsigned int parent = nesting.parents[*s];
        parent < shells.size() && kinds[parent] == ShellKind::solid &&
        contacts.between(parent, *s) != Meeting::coincident &&
        !(overlaps_opposite[*s] && are_wound_alike(parent, *s)))
      kinds[*s] = ShellKind::cavity;
}

std::vector<Assembly::Hit> Assembly::hits_along(const Ray &ray) const {
  // The corners are seen along the ray. Two triangles then judge their edge from the same numbers,
  // so the ray cannot slip between them.
  const Vec3 along = (1 / norm(ray.direction)) * ray.direction;
  const std::array<Vec3, 2> across = tangents_of(along);
  std::vector<Hit> hits;
  facets.for_each_along(ray, [&](const std::uint32_t triangle) {
    Facet seen = mesh().facet(triangle);
    for (Vec3 &corner : seen) {
      const Vec3 offset = corner - ray.origin;
      corner = {{dot(offset, across[0]), dot(offset, across[1]), dot(offset, along)}};
    }
    Vec3 weights;
    for (unsigned int k = 0; k < 3; ++k)
      weights[k] = cross(seen[(k + 1) % 3], seen[(k + 2) % 3])[2];
    const auto [least, greatest] = std::minmax({weights[0], weights[1], weights[2]});
    if (least <= 0 && greatest >= 0)
      return;
    const double distance = dot(weights, {{seen[0][2], seen[1][2], seen[2][2]}}) /
                            (weights[0] + weights[1] + weights[2]);
    if (distance > 0)
      hits.push_back({triangle, distance, least > 0 ? 1 : -1});
  });
  return hits;
}

bool Assembly::starts_inside(std::vector<Hit> hits) const {
  const auto shell_of = [&](const Hit &hit) { return mesh().components[hit.triangle]; };
  std::sort(hits.begin(), hits.end(),
            [&](const Hit &a, const Hit &b) { return shell_of(a) < shell_of(b); });
  // A shell that crosses itself counts once, however often and whichever way it winds.
  int excess_of_solids = 0;
  for (auto first = hits.begin(), last = first; first != hits.end(); first = last) {
    int winding = 0;
    for (; last != hits.end() && shell_of(*last) == shell_of(*first); ++last)
      winding += last->sign;
    if (const ShellKind kind = kind_of(first->triangle); winding != 0 && kind != ShellKind::sheet)
      excess_of_solids += kind == ShellKind::solid ? 1 : -1;
  }
  return excess_of_solids > 0;
}

void Assembly::for_each_at(const Vec3 &point,
                           const std::function<void(std::uint32_t)> &visit) const {
  facets.for_each_near(point, mesh().tolerance, [&](const std::uint32_t triangle) {
    if (const Facet facet = mesh().facet(triangle);
        facet.width() > 0 && norm(facet.closest_point(point) - point) <= mesh().tolerance)
      visit(triangle);
  });
}

bool Assembly::is_inside(const Vec3 &point) const {
  const auto holds = [&](const Vec3 &place) {
    return starts_inside(hits_along({place, generic_direction}));
  };
  bool result = holds(point);
  // Rounding may leave a crack between two solids.
  if (!result && contacts.closest >= Meeting::coincident)
    for_each_at(point, [&](const std::uint32_t triangle) {
      const Vec3 step = coincident_reach * mesh().tolerance * ray_off(mesh().facet(triangle));
      result =
          result || (contacts.has_triangle[triangle] && holds(point + step) && holds(point - step));
    });
  return result;
}

Assembly::Surroundings Assembly::surroundings(const std::uint32_t triangle, const Vec3 &point,
                                              const std::vector<unsigned int> &ignored) const {
  // One ray passes through the triangle and all that coincide with it, in whatever order rounding
  // has left them. They count for the point behind, and not for that in front.
  const Facet facet = mesh().facet(triangle);
  const Vec3 direction = (1 / norm(ray_off(facet))) * ray_off(facet);
  const double reach = coincident_reach * mesh().tolerance;
  Surroundings found;
  std::vector<Hit> in_front;
  std::vector<Hit> from_behind;
  const auto is_ignored = [&](const std::uint32_t other) {
    return std::binary_search(ignored.begin(), ignored.end(), mesh().components[other]);
  };
  if (!is_ignored(triangle))
    from_behind.push_back({triangle, reach, 1});
  for (const Hit &hit : hits_along({point - reach * direction, direction})) {
    if (hit.triangle == triangle || is_ignored(hit.triangle))
      continue;
    const Meeting meeting = hit.distance < 2 * reach
                                ? meeting_of(facet, mesh().facet(hit.triangle), mesh().tolerance)
                                : Meeting::apart;
    const bool is_coincident = meeting == Meeting::flush || meeting == Meeting::coincident;
    if (is_coincident)
      found.coincident.push_back(hit.triangle);
    else if (hit.distance > reach)
      in_front.push_back(hit);
    if (is_coincident || hit.distance > reach)
      from_behind.push_back(hit);
  }
  found.is_inside_in_front = starts_inside(std::move(in_front));
  found.is_inside_behind = starts_inside(std::move(from_behind));
  return found;
}

} // namespace ibim::internal
