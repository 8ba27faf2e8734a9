#include "geometry/mesh/mesh_panels.h"

#include "geometry/faces/face_cell.h"
#include "geometry/faces/panel_list.h"

namespace ibim::internal {
namespace {

using Corners = std::array<Vec3, 3>;

/// A triangle is cut in two at its height if that is below this share of its shortest side. Rows
/// along that side would otherwise lie on top of each other.
constexpr double flat_share = 0.5;

/// A triangle that a condition is not smooth on is quartered so often. Then its centroid decides.
constexpr unsigned int max_quarterings = 9;

/// Its rows are parallel to its shortest side, so that a sliver costs only its length.
class TrianglePanel : public ListedPanel {
public:
  TrianglePanel(const Corners &corners, const Vec3 &normal, const unsigned int own_component)
      : normal(normal) {
    const auto opposite = [&](const unsigned int k) {
      return norm_square(corners[(k + 1) % 3] - corners[(k + 2) % 3]);
    };
    const unsigned int k = std::min({0U, 1U, 2U}, [&](const unsigned int a, const unsigned int b) {
      return opposite(a) < opposite(b);
    });
    apex = corners[k];
    side = corners[(k + 1) % 3] - apex;
    base = corners[(k + 2) % 3] - corners[(k + 1) % 3];
    twice_area = norm(cross(side, base));
    is_triangle = true;
    component = own_component;
  }

  void map(const PanelPoint *at, const std::size_t n, ClosestPoint *points,
           double *jacobians) const override {
    for (std::size_t i = 0; i < n; ++i) {
      points[i] = {apex + at[i].s * (side + at[i].t * base), normal, 0, {0}};
      jacobians[i] = at[i].s * twice_area;
    }
  }

  std::optional<Vec3> normal_at(const Vec3 &point, const double tolerance) const override {
    const Vec3 closest =
        closest_on_triangle({apex, apex + side, apex + side + base}, normal, point);
    return norm(closest - point) <= tolerance ? std::optional(normal) : std::nullopt;
  }

private:
  Vec3 normal;
  Vec3 apex;
  Vec3 side;
  Vec3 base;
  double twice_area;
};

/// Calls `visit` on the one or two panels of a triangle, unless it has no area.
template <typename Visitor>
void for_each_triangle_panel(const Corners &corners, const unsigned int component,
                             const Visitor &visit) {
  const Vec3 area = cross(corners[1] - corners[0], corners[2] - corners[0]);
  if (!(norm(area) > 0))
    return;
  const Vec3 normal = (1 / norm(area)) * area;
  Vec3 lengths;
  for (unsigned int k = 0; k < 3; ++k)
    lengths[k] = norm(corners[(k + 1) % 3] - corners[(k + 2) % 3]);
  const unsigned int k = steepest_axis(lengths);
  if (norm(area) / lengths[k] >= flat_share * *std::min_element(lengths.begin(), lengths.end())) {
    visit(TrianglePanel(corners, normal, component));
    return;
  }
  const auto &[a, b, c] = Corners{corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]};
  const Vec3 under_a = b + (dot(a - b, c - b) / norm_square(c - b)) * (c - b);
  visit(TrianglePanel({a, b, under_a}, normal, component));
  visit(TrianglePanel({a, under_a, c}, normal, component));
}

class MeshPanels : public Panels {
public:
  explicit MeshPanels(std::shared_ptr<const Facets> facets) : mesh(std::move(facets)) {
    components.resize(mesh->n_components);
    for (std::size_t i = 0; i < mesh->triangles.size(); ++i) {
      Component &component = components[mesh->components[i]];
      component.bounds.include(mesh->bounds(i));
      component.measure += norm(mesh->area(i));
      component.is_open = mesh->is_open[mesh->components[i]];
    }
    corners.push_back(mesh->sharpest_edge);
  }

  std::size_t size() const override { return mesh->triangles.size(); }

  void for_each_panel(const std::size_t item,
                      const std::function<void(const Panel &)> &visit) const override {
    for_each_triangle_panel(mesh->corners(item), mesh->components[item], visit);
  }

private:
  std::shared_ptr<const Facets> mesh;
};

void add_trimmed(const Corners &corners, const SplitFormula &kept, const unsigned int depth,
                 PanelList::Parts &parts) {
  Box box;
  for (const Vec3 &corner : corners)
    box.include(corner);
  const Vec3 centroid = (1. / 3) * (corners[0] + corners[1] + corners[2]);
  const Boolean here = known_in(kept, depth < max_quarterings ? box : Box{centroid, centroid});
  const double area = norm(cross(corners[1] - corners[0], corners[2] - corners[0])) / 2;
  parts.uncertainty += depth < max_quarterings ? 0 : area;
  if (here.value() == true)
    for_each_triangle_panel(corners, 0, [&](const TrianglePanel &panel) {
      parts.panels.push_back(std::make_unique<TrianglePanel>(panel));
    });
  if (here.value() || depth == max_quarterings || !(area > 0) ||
      cover_triangle(kept.leaves, here, corners, parts))
    return;

  const Corners middles{0.5 * (corners[1] + corners[2]), 0.5 * (corners[2] + corners[0]),
                        0.5 * (corners[0] + corners[1])};
  add_trimmed(middles, kept, depth + 1, parts);
  for (unsigned int k = 0; k < 3; ++k)
    add_trimmed({corners[k], middles[(k + 2) % 3], middles[(k + 1) % 3]}, kept, depth + 1, parts);
}

} // namespace

std::shared_ptr<const Panels> mesh_panels(std::shared_ptr<const Facets> mesh) {
  return std::make_shared<MeshPanels>(std::move(mesh));
}

std::shared_ptr<const Panels> trimmed_mesh_panels(const Facets &mesh, const SplitFormula &kept,
                                                  const Domain &domain) {
  PanelList::Parts parts;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i)
    add_trimmed(mesh.corners(i), kept, 0, parts);
  return std::make_shared<PanelList>(std::move(parts), domain);
}

} // namespace ibim::internal
