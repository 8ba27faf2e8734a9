#include "geometry/mesh/mesh_shape.h"

#include "base/bounds_tree.h"
#include "base/machine.h"
#include "base/text.h"

namespace ibim::internal {
namespace {

/// The first grid has about this many cells over the mesh, which shows its bodies but no detail.
constexpr double first_cells = 1500;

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

class MeshShape : public Shape {
public:
  MeshShape(const std::shared_ptr<const Facets> &mesh, const Box &bounds)
      : Shape({2, Domain(3, bounds.widened(0.1 * bounds.longest_side()))}) {
    facets = mesh;
    has_edges = mesh->n_open_edges > 0 || mesh->crossing;
    std::vector<Box> boxes;
    double measure = 0;
    for (std::size_t i = 0; i < mesh->triangles.size(); ++i) {
      boxes.push_back(mesh->bounds(i));
      if (const double area = norm(mesh->area(i)); area > 0) {
        findings.seeds.push_back(
            {{mesh->centroid(i), (1 / area) * mesh->area(i), 0, {0}}, std::sqrt(1.5 * area)});
        measure += area;
      }
    }
    tree = BoundsTree(boxes);
    sample_spacing = std::sqrt(measure / (first_cells * std::sqrt(mesh->n_components)));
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
            // One that faces the other way is across a wall or a gap.
            if (!(dot(normal, start.normal) > -0.5))
              return;
            const Vec3 point = closest_on_triangle(facets->corners(number), normal, targets[i]);
            if (norm_square(point - targets[i]) < least) {
              least = norm_square(point - targets[i]);
              projections[i] = {point, normal, 0, {0}};
            }
          });
    }
  }

private:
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
