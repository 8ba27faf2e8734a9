#include "geometry/mesh/mesh_shape.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "geometry/mesh/edge_table.h"
#include "geometry/mesh/mesh_panels.h"
#include "geometry/mesh/repair/rounding.h"
#include "geometry/mesh/repair/shells.h"
#include "geometry/mesh/repair/stitching.h"
#include "geometry/mesh/union/union_boundary.h"

namespace ibim::internal {
namespace {

/// A triangle whose normal is further than this from the start's is across an edge, a wall or a
/// gap.
constexpr double least_triangle_cosine = 0.5;

/// Seeds stand on about so many triangles. They only start searches for a closest point.
constexpr std::size_t n_mesh_seeds = 10'000;

/// A mesh of more triangles than this is not divided at seams. That takes seconds, and its own
/// triangles place a seam about as well as any affordable grid does.
constexpr std::size_t most_divided_triangles = 100'000;

/// Some triangles that bound an assembly: its own, or those of its union.
class FacetShape : public Shape {
public:
  FacetShape(std::shared_ptr<const Assembly> given_assembly,
             std::shared_ptr<const FacetTree> given_facets, const double uncertainty)
      : Shape({2, domain_around(given_assembly->facets.bounds())}),
        assembly(std::move(given_assembly)), facets(std::move(given_facets)),
        uncertainty(uncertainty) {
    has_only_panels = true;
    bytes = facets->bytes() + (facets.get() == &assembly->facets ? 0 : assembly->facets.bytes());
    const Mesh &mesh = facets->mesh;
    for (std::size_t i = 0; i < mesh.size();
         i += findings.seeds.empty() ? 1 : mesh.size() / n_mesh_seeds + 1)
      if (const Facet facet = mesh.facet(i); facet.width() > 0)
        findings.seeds.push_back(
            {{facet.centroid(), facet.normal(), 0, {0}}, std::sqrt(norm(facet.area()))});
  }

  /// On an edge or a vertex, the normal is that of one of its triangles.
  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, double /*precision*/) const override {
    for (std::size_t i = 0; i < n; ++i) {
      const ClosestPoint start = projections[i];
      double least = norm(targets[i] - start.point) + 1e-3 * scale;
      projections[i].curvature = not_a_number;
      facets->for_each_near(targets[i], least, [&](const std::uint32_t triangle) {
        const Facet facet = facets->mesh.facet(triangle);
        if (!(dot(facet.normal(), start.normal) > least_triangle_cosine))
          return;
        if (const Vec3 point = facet.closest_point(targets[i]); norm(point - targets[i]) < least) {
          least = norm(point - targets[i]);
          projections[i] = {point, facet.normal(), 0, {0}};
        }
      });
    }
  }

  std::optional<bool> is_inside(const Vec3 &point) const override {
    return assembly->is_inside(point);
  }

  std::shared_ptr<const Panels> make_panels(const Region &kept) const override {
    return kept.is_everything() && seams.empty()
               ? mesh_panels(facets, uncertainty)
               : trimmed_mesh_panels(facets->mesh, kept.as_formulas().value(), domain, seams);
  }

  std::shared_ptr<Shape> with_panels(const Seams &new_seams) const override {
    if (facets->mesh.size() > most_divided_triangles)
      return nullptr;
    const auto result = std::make_shared<FacetShape>(assembly, facets, uncertainty);
    result->findings.warnings = findings.warnings;
    result->seams = new_seams;
    return result;
  }

protected:
  std::shared_ptr<const Assembly> assembly;

private:
  static Domain domain_around(const Box &bounds) {
    return {3, bounds.widened(0.1 * bounds.longest_side())};
  }

  std::shared_ptr<const FacetTree> facets;
  double uncertainty;
};

/// The middle of the longest edge at which a shell stops, or has no one front, if there is one.
std::optional<Vec3> place_on_rim(const Mesh &mesh) {
  if (std::count(mesh.is_open.begin(), mesh.is_open.end(), true) == 0)
    return {};
  std::optional<Vec3> place;
  double longest = 0;
  EdgeTable(mesh).for_each_edge([&](const EdgeTable::Edge &edge) {
    // The uses of one shell follow each other.
    int balance = 0;
    for (std::size_t k = 0; k < edge.uses.size(); ++k) {
      balance += edge.is_along(mesh, edge.uses[k]) ? 1 : -1;
      if (k + 1 < edge.uses.size() &&
          mesh.components[edge.uses[k + 1].triangle()] == mesh.components[edge.uses[k].triangle()])
        continue;
      const Vec3 &start = mesh.vertices[edge.vertices[0]];
      const Vec3 way = mesh.vertices[edge.vertices[1]] - start;
      if (std::exchange(balance, 0) != 0 && norm(way) > longest) {
        longest = norm(way);
        place = start + 0.5 * way;
      }
    }
  });
  return place;
}

std::string open_mesh_warning(const Vec3 &place) {
  return concat("The mesh is open: it has a rim at ", point_text(place, 3),
                ". Solves take the open part as a screen of no thickness.");
}

/// The same for a union, whose triangles do not share their edges.
std::string open_union_warning(const Panels &panels) {
  if (panels.corners[0].angle == 0)
    return open_mesh_warning(panels.corners[0].point);
  const auto open = std::find_if(panels.components.begin(), panels.components.end(),
                                 [](const Panels::Component &each) { return each.is_open; });
  return concat("The mesh is open: the body about ", point_text(open->bounds.center(), 3),
                " has a sheet or a tiny hole. Solves take the open part as a screen of no "
                "thickness.");
}

/// All the triangles of a mesh.
class MeshShape : public FacetShape {
public:
  explicit MeshShape(const std::shared_ptr<const Assembly> &parts)
      : FacetShape(parts, {parts, &parts->facets}, 0), max_bytes(data_memory_limit()) {
    const Contacts &contacts = parts->contacts;
    if (const std::optional<Vec3> place = place_on_rim(parts->mesh()))
      own_warnings.push_back(open_mesh_warning(*place));
    if (contacts.closest >= Meeting::coincident)
      own_warnings.push_back(
          concat("Parts of the mesh ",
                 contacts.closest == Meeting::crossing ? "pass through each other" : "share a face",
                 " near ", point_text(contacts.place, 3),
                 ". Every facet counts, buried or not, unless their union is asked for."));
    if (!contacts.is_complete)
      own_warnings.emplace_back(
          "Too many triangles of the mesh crowd together to tell whether its parts overlap.");
    findings.warnings = own_warnings;
  }

  std::shared_ptr<const Shape> united() const override {
    // Not call_once(), which some C libraries cannot enter again after an exception.
    const std::lock_guard lock(mutex);
    const Contacts &contacts = assembly->contacts;
    if (!cached_union &&
        (contacts.closest != Meeting::apart || !contacts.is_complete || assembly->has_buried_sheet))
      cached_union = make_union();
    return cached_union;
  }

private:
  std::shared_ptr<const Shape> make_union() const {
    const UnionBoundary boundary = union_boundary(*assembly, max_bytes);
    auto shape = std::make_shared<FacetShape>(assembly, boundary.facets, boundary.uncertainty);
    // What a reader had to say holds for the union too.
    std::vector<std::string> &warnings = shape->findings.warnings;
    std::copy_if(findings.warnings.begin(), findings.warnings.end(), std::back_inserter(warnings),
                 [&](const std::string &warning) {
                   return std::count(own_warnings.begin(), own_warnings.end(), warning) == 0;
                 });
    if (const Contacts &contacts = assembly->contacts; contacts.closest != Meeting::apart)
      warnings.push_back(concat("Parts of the mesh that overlap, or touch to within ",
                                rounded(assembly->mesh().tolerance), ", are taken as one, as near ",
                                point_text(contacts.place, 3), "."));
    if (assembly->has_buried_sheet)
      warnings.emplace_back("Sheets of the mesh are left out where they are inside its solids.");
    if (const std::vector<bool> &is_open = boundary.facets->mesh.is_open;
        std::count(is_open.begin(), is_open.end(), true) > 0)
      warnings.push_back(open_union_warning(*shape->panels()));
    return shape;
  }

  std::size_t max_bytes;
  std::vector<std::string> own_warnings;
  mutable std::mutex mutex;
  mutable std::shared_ptr<const Shape> cached_union;
};

void require_vertices(const Mesh &mesh) {
  checked_bounds(mesh.vertices, 3);
  for (const Triangle &triangle : mesh.triangles)
    for (const std::uint32_t vertex : triangle)
      if (vertex >= mesh.vertices.size())
        throw InvalidInput(concat("A triangle has vertex ", vertex,
                                  ", counted from zero, and there are ", mesh.vertices.size(),
                                  ". Give the missing ones."));
}

void require_area(const Mesh &mesh) {
  for (std::size_t i = 0; i < mesh.size(); ++i)
    if (mesh.facet(i).width() > 0)
      return;
  throw InvalidInput("No triangle of the mesh has an area: the corners of each are on one line. "
                     "Give a surface, or save a wire as a thin solid.");
}

} // namespace

std::shared_ptr<const Shape> mesh_shape(std::vector<Vec3> vertices,
                                        std::vector<Triangle> triangles) {
  require_memory_for_mesh(triangles.size());
  Mesh mesh;
  mesh.vertices = std::move(vertices);
  mesh.triangles = std::move(triangles);
  require_vertices(mesh);
  require_area(mesh);
  mesh.tolerance = rounding_tolerance(mesh);
  stitch(mesh);
  // That collapses triangles which have an area only by rounding.
  require_area(mesh);
  sort_into_shells(mesh);
  return std::make_shared<MeshShape>(std::make_shared<const Assembly>(std::move(mesh)));
}

} // namespace ibim::internal
