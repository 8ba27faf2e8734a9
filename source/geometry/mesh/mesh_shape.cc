#include "geometry/mesh/mesh_shape.h"

#include "base/bounds_tree.h"
#include "base/machine.h"
#include "base/text.h"
#include "geometry/mesh/mesh_panels.h"

namespace ibim::internal {
namespace {

/// A triangle whose normal is further than this from the start's is across an edge, a wall or a
/// gap.
constexpr double least_triangle_cosine = 0.5;

/// Seeds stand on about so many triangles. They only start searches for a closest point.
constexpr std::size_t n_mesh_seeds = 10'000;

class MeshShape : public Shape {
public:
  MeshShape(const std::shared_ptr<const Facets> &mesh, const Box &bounds)
      : Shape({2, Domain(3, bounds.widened(0.1 * bounds.longest_side()))}), facets(mesh) {
    has_only_panels = true;
    std::vector<Box> boxes;
    for (std::size_t i = 0; i < mesh->triangles.size(); ++i) {
      boxes.push_back(mesh->bounds(i));
      if (const double area = norm(mesh->area(i));
          area > 0 &&
          (findings.seeds.empty() || i % (mesh->triangles.size() / n_mesh_seeds + 1) == 0))
        findings.seeds.push_back(
            {{mesh->centroid(i), (1 / area) * mesh->area(i), 0, {0}}, std::sqrt(area)});
    }
    tree = BoundsTree(boxes);
    if (mesh->n_open_edges > 0)
      findings.warnings.push_back(
          concat("The mesh is open: it stops at ", mesh->n_open_edges, " edges."));
    if (mesh->crossing)
      findings.warnings.push_back(concat("Parts of the mesh pass through each other near ",
                                         point_text(*mesh->crossing, 3),
                                         ", so it has no one inside."));
  }

  /// On an edge or a vertex, the normal is that of one of its triangles.
  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, double /*precision*/) const override {
    for (std::size_t i = 0; i < n; ++i) {
      const ClosestPoint start = projections[i];
      double least = std::pow(norm(targets[i] - start.point) + 1e-3 * scale, 2);
      projections[i].curvature = not_a_number;
      tree.for_each_near(
          targets[i], least, [&](const std::uint32_t number, double /*distance_square*/) {
            const Vec3 area = facets->area(number);
            const Vec3 normal = (1 / norm(area)) * area;
            if (!(dot(normal, start.normal) > least_triangle_cosine))
              return;
            const Vec3 point = closest_on_triangle(facets->corners(number), normal, targets[i]);
            if (norm_square(point - targets[i]) < least) {
              least = norm_square(point - targets[i]);
              projections[i] = {point, normal, 0, {0}};
            }
          });
    }
  }

  std::shared_ptr<const Panels> make_panels(const Region &kept) const override {
    return kept.is_everything() ? mesh_panels(facets)
                                : trimmed_mesh_panels(*facets, kept.as_formulas().value(), domain);
  }

private:
  std::shared_ptr<const Facets> facets;
  BoundsTree tree;
};

} // namespace

std::shared_ptr<const Shape> mesh_shape(std::vector<Vec3> vertices,
                                        std::vector<Triangle> triangles) {
  constexpr double bytes_per_triangle = 500;
  require_memory_for_data(concat("A mesh of ", triangles.size(), " triangles"),
                          bytes_per_triangle * static_cast<double>(triangles.size()));
  const auto mesh = std::make_shared<const Facets>(std::move(vertices), std::move(triangles));
  Box bounds;
  for (std::size_t i = 0; i < mesh->triangles.size(); ++i)
    bounds.include(mesh->bounds(i));
  return std::make_shared<MeshShape>(mesh, bounds);
}

} // namespace ibim::internal
