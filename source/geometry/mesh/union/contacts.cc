#include "geometry/mesh/union/contacts.h"

namespace ibim::internal {
namespace {

/// A vertex that more triangles have is the hub of a fan.
constexpr std::uint32_t largest_ordinary_valence = 16;

/// The triangles of one fan of one shell are all close at its hub. They get one label, so that they
/// are not compared, and each other triangle its own.
std::vector<std::uint64_t> fan_labels(const Mesh &mesh) {
  std::vector<std::uint32_t> valences(mesh.vertices.size());
  for (const Triangle &triangle : mesh.triangles)
    for (const std::uint32_t vertex : triangle)
      ++valences[vertex];
  std::vector<std::uint64_t> labels(mesh.size());
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    const std::uint32_t hub =
        *std::max_element(mesh.triangles[i].begin(), mesh.triangles[i].end(),
                          [&](const std::uint32_t a, const std::uint32_t b) {
                            return std::pair(valences[a], a) < std::pair(valences[b], b);
                          });
    labels[i] = valences[hub] > largest_ordinary_valence
                    ? std::uint64_t{mesh.components[i] + 1} << 32 | hub
                    : i;
  }
  return labels;
}

bool share_a_vertex(const Triangle &a, const Triangle &b) {
  return std::find_first_of(a.begin(), a.end(), b.begin(), b.end()) != a.end();
}

/// The point of one facet that is nearest to another, by some projections to and fro.
Vec3 place_between(const Facet &a, const Facet &b) {
  constexpr unsigned int n_projections = 20;
  Vec3 point = a.centroid();
  for (unsigned int k = 0; k < n_projections; ++k)
    point = a.closest_point(b.closest_point(point));
  return point;
}

} // namespace

Contacts::Contacts(const FacetTree &facets) : has_triangle(facets.mesh.size()) {
  const Mesh &mesh = facets.mesh;
  std::vector<bool> touches_own_shell(mesh.size());
  is_complete = facets.for_each_close_pair(
      fan_labels(mesh), mesh.tolerance, [&](const std::uint32_t a, const std::uint32_t b) {
        const bool is_one_shell = mesh.components[a] == mesh.components[b];
        const bool are_neighbors =
            is_one_shell && share_a_vertex(mesh.triangles[a], mesh.triangles[b]);
        // Neighbours cover each other only at a fold, where they face opposite ways.
        if (are_neighbors && dot(mesh.facet(a).area(), mesh.facet(b).area()) >= 0)
          return;
        const Meeting meeting = meeting_of(mesh.facet(a), mesh.facet(b), mesh.tolerance);
        if (meeting >= (is_one_shell ? Meeting::coincident : Meeting::touching))
          add(mesh, a, b, meeting);
        else if (meeting != Meeting::apart && !are_neighbors)
          touches_own_shell[a] = touches_own_shell[b] = true;
      });
  for (std::size_t i = 0; i < mesh.size(); ++i)
    if (touches_own_shell[i] && between(mesh.components[i], mesh.components[i]) != Meeting::apart)
      has_triangle[i] = true;
}

void Contacts::add(const Mesh &mesh, const std::uint32_t a, const std::uint32_t b,
                   const Meeting meeting) {
  has_triangle[a] = has_triangle[b] = true;
  Meeting &of_shells = by_shells[std::minmax(mesh.components[a], mesh.components[b])];
  of_shells = std::max(of_shells, meeting);
  if (meeting > closest) {
    closest = meeting;
    place = place_between(mesh.facet(a), mesh.facet(b));
  }
}

} // namespace ibim::internal
