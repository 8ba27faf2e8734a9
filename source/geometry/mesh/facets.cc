#include "geometry/mesh/facets.h"

#include <ibim/base/exceptions.h>

#include "base/bounds_tree.h"
#include "base/point_tree.h"
#include "base/text.h"
#include "geometry/domain.h"
#include "geometry/nesting.h"

#include <utility>

namespace ibim::internal {
namespace {

/// Vertices this close, over the mesh's size, are one. Text files often have only six digits.
constexpr double weld_distance = 2e-6;

constexpr unsigned int none = -1;

/// Makes the triangles share vertices that coincide, and drops those that are then flat or
/// repeated.
void weld(Facets &mesh, const double distance) {
  std::vector<Vec3> distinct = mesh.vertices;
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::vector<std::uint32_t> places(distinct.size(), none);
  const PointTree tree(distinct);
  for (std::uint32_t i = 0; i < distinct.size(); ++i)
    if (places[i] == none) {
      places[i] = i;
      for (const PointTree::Neighbor &near : tree.within(distinct[i], distance))
        places[near.number] = std::min(places[near.number], i);
    }

  std::vector<Triangle> &triangles = mesh.triangles;
  for (Triangle &triangle : triangles) {
    for (std::uint32_t &vertex : triangle)
      vertex = places[std::lower_bound(distinct.begin(), distinct.end(), mesh.vertices[vertex]) -
                      distinct.begin()];
    std::sort(triangle.begin(), triangle.end());
  }
  mesh.vertices = distinct;
  std::sort(triangles.begin(), triangles.end());
  triangles.erase(std::unique(triangles.begin(), triangles.end()), triangles.end());
  const auto is_flat = [](const Triangle &t) { return t[0] == t[1] || t[1] == t[2]; };
  triangles.erase(std::remove_if(triangles.begin(), triangles.end(), is_flat), triangles.end());
}

/// One triangle's use of an edge. The vertices are in rising order.
struct Edge {
  std::pair<std::uint32_t, std::uint32_t> vertices;
  std::uint32_t triangle;
  int direction; ///< 1 if the triangle runs along it in that order, else -1.

  bool operator<(const Edge &other) const { return vertices < other.vertices; }
};

std::array<Edge, 3> edges_of(const Facets &mesh, const std::uint32_t i) {
  std::array<Edge, 3> edges;
  for (unsigned int k = 0; k < 3; ++k) {
    const std::uint32_t from = mesh.triangles[i][k];
    const std::uint32_t to = mesh.triangles[i][(k + 1) % 3];
    edges[k] = {std::minmax(from, to), i, from < to ? 1 : -1};
  }
  return edges;
}

std::vector<Edge> sorted_edges(const Facets &mesh) {
  std::vector<Edge> edges;
  for (std::uint32_t i = 0; i < mesh.triangles.size(); ++i)
    for (const Edge &edge : edges_of(mesh, i))
      edges.push_back(edge);
  std::sort(edges.begin(), edges.end());
  return edges;
}

/// Numbers the components, across edges that just two triangles share, and winds each one way.
void make_neighbors_agree(Facets &mesh) {
  const std::vector<Edge> edges = sorted_edges(mesh);
  mesh.components.assign(mesh.triangles.size(), none);
  for (std::uint32_t start = 0; start < mesh.triangles.size(); ++start) {
    if (mesh.components[start] != none)
      continue;
    mesh.components[start] = mesh.n_components++;
    for (std::vector<std::uint32_t> front{start}; !front.empty();) {
      const std::array<Edge, 3> own = edges_of(mesh, front.back());
      front.pop_back();
      for (const Edge &edge : own) {
        const auto [first, last] = std::equal_range(edges.begin(), edges.end(), edge);
        for (auto other = first; other != last && last - first == 2; ++other)
          if (mesh.components[other->triangle] == none) {
            mesh.components[other->triangle] = mesh.components[start];
            if (other->direction == edge.direction)
              std::swap(mesh.triangles[other->triangle][0], mesh.triangles[other->triangle][1]);
            front.push_back(other->triangle);
          }
      }
    }
  }
}

/// A component is closed if it runs along each edge as often one way as the other.
void inspect_edges(Facets &mesh, std::vector<Shell> &shells) {
  const std::vector<Edge> edges = sorted_edges(mesh);
  double least_cosine = infinity;
  mesh.sharpest_edge = {mesh.vertices[mesh.triangles[0][0]], M_PI};
  std::vector<int> sums(shells.size());
  for (auto first = edges.begin(), last = first; first != edges.end(); first = last) {
    for (; last != edges.end() && !(*first < *last); ++last)
      sums[mesh.components[last->triangle]] += last->direction;
    for (auto edge = first; edge != last; ++edge)
      if (const unsigned int c = mesh.components[edge->triangle]; std::exchange(sums[c], 0) != 0) {
        shells[c].is_closed = false;
        ++mesh.n_open_edges;
      }
    const Vec3 a = mesh.area(first->triangle);
    const Vec3 b = mesh.area(last[-1].triangle);
    if (const double cosine = dot(a, b) / (norm(a) * norm(b)); cosine < least_cosine) {
      least_cosine = cosine;
      mesh.sharpest_edge = {
          0.5 * (mesh.vertices[first->vertices.first] + mesh.vertices[first->vertices.second]),
          M_PI - std::acos(std::clamp(cosine, -1., 1.))};
    }
  }
  for (const Shell &shell : shells)
    mesh.is_open.push_back(!shell.is_closed);
  if (mesh.n_open_edges > 0)
    mesh.sharpest_edge.angle = 0;
}

/// Where a segment passes through a triangle, if its ends are over `margin` to either side.
std::optional<Vec3> piercing(const Vec3 &from, const Vec3 &to, const std::array<Vec3, 3> &corners,
                             const double margin) {
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  const double before = dot(from - corners[0], normal);
  const double after = dot(to - corners[0], normal);
  if (before * after >= 0 || std::min(std::abs(before), std::abs(after)) < margin * norm(normal))
    return {};
  const Vec3 point = from + (before / (before - after)) * (to - from);
  for (unsigned int k = 0; k < 3; ++k)
    if (dot(cross(corners[(k + 1) % 3] - corners[k], point - corners[k]), normal) < 0)
      return {};
  return point;
}

/// Where an edge of one closed component passes through another.
std::optional<Vec3> find_crossing(const Facets &mesh, const std::vector<Shell> &shells,
                                  const double margin) {
  if (shells.size() < 2)
    return {};
  std::vector<Box> boxes(mesh.triangles.size());
  for (std::size_t i = 0; i < boxes.size(); ++i)
    boxes[i] = mesh.bounds(i);
  const BoundsTree tree(boxes);
  std::optional<Vec3> found;
  for (std::size_t i = 0; i < boxes.size() && !found; ++i)
    tree.for_each_overlap(boxes[i], [&](const std::uint32_t j) {
      const unsigned int own = mesh.components[i];
      const unsigned int other = mesh.components[j];
      if (own == other || !shells[own].is_closed || !shells[other].is_closed)
        return;
      const std::array<Vec3, 3> corners = mesh.corners(i);
      for (unsigned int k = 0; k < 3 && !found; ++k)
        found = piercing(corners[k], corners[(k + 1) % 3], mesh.corners(j), margin);
    });
  return found;
}

/// By the formula of Van Oosterom and Strackee (1983).
double solid_angle(const std::array<Vec3, 3> &corners, const Vec3 &point) {
  const Vec3 a = corners[0] - point;
  const Vec3 b = corners[1] - point;
  const Vec3 c = corners[2] - point;
  return 2 * std::atan2(dot(a, cross(b, c)), norm(a) * norm(b) * norm(c) + dot(a, b) * norm(c) +
                                                 dot(b, c) * norm(a) + dot(c, a) * norm(b));
}

} // namespace

Vec3 closest_on_triangle(const std::array<Vec3, 3> &corners, const Vec3 &normal,
                         const Vec3 &target) {
  std::optional<Vec3> best;
  for (unsigned int k = 0; k < 3; ++k) {
    const Vec3 edge = corners[(k + 1) % 3] - corners[k];
    if (dot(cross(edge, target - corners[k]), normal) < 0) {
      const Vec3 point =
          corners[k] +
          std::clamp(dot(target - corners[k], edge) / norm_square(edge), 0., 1.) * edge;
      best = best && norm_square(*best - target) < norm_square(point - target) ? best : point;
    }
  }
  return best.value_or(target - dot(target - corners[0], normal) * normal);
}

Facets::Facets(std::vector<Vec3> given_vertices, std::vector<Triangle> given_triangles)
    : vertices(std::move(given_vertices)), triangles(std::move(given_triangles)) {
  checked_bounds(vertices, 3);
  Box used;
  for (const Triangle &triangle : triangles)
    for (const std::uint32_t vertex : triangle) {
      if (vertex >= vertices.size())
        throw InvalidInput(concat("A triangle has vertex ", vertex,
                                  ", counted from zero, and there are ", vertices.size(),
                                  ". Give the missing ones."));
      used.include(vertices[vertex]);
    }
  if (!triangles.empty())
    weld(*this, weld_distance * used.longest_side());
  make_neighbors_agree(*this);

  std::vector<Shell> shells(n_components);
  std::vector<std::vector<std::uint32_t>> members(n_components);
  double measure = 0;
  for (std::uint32_t i = 0; i < triangles.size(); ++i) {
    shells[components[i]].include(centroid(i), area(i));
    shells[components[i]].bounds.include(bounds(i));
    members[components[i]].push_back(i);
    measure += norm(area(i));
  }
  if (!(measure > 0))
    throw InvalidInput("No triangle of the mesh has an area. Give a surface.");
  inspect_edges(*this, shells);

  const Orientation orientation =
      find_orientation(shells, [&](const std::size_t c, const Vec3 &point) {
        double angle = 0;
        for (const std::uint32_t i : members[c])
          angle += solid_angle(corners(i), point);
        return std::abs(angle) > 2 * M_PI;
      });
  crossing = orientation.crossing
                 ? orientation.crossing
                 : find_crossing(*this, shells, weld_distance * used.longest_side());
  for (std::size_t i = 0; i < triangles.size(); ++i)
    if (orientation.is_reversed[components[i]])
      std::swap(triangles[i][0], triangles[i][1]);
}

} // namespace ibim::internal
