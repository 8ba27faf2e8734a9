#include "geometry/mesh/mesh_panels.h"

#include "geometry/faces/face_cell.h"
#include "geometry/faces/panel_list.h"
#include "geometry/mesh/mesh_corners.h"

namespace ibim::internal {
namespace {

/// A triangle is cut in two at its height if that is below this share of its shortest side. Rows
/// along that side would otherwise lie on top of each other.
constexpr double flat_share = 0.5;

/// A triangle that a condition is not smooth on is quartered so often. Then its centroid decides.
constexpr unsigned int max_quarterings = 9;

/// Its rows are parallel to its shortest side, so that a sliver costs only its length.
class TrianglePanel : public ListedPanel {
public:
  TrianglePanel(const Facet &corners, const Vec3 &normal, const unsigned int own_component)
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
    const Vec3 closest = Facet{{{apex, apex + side, apex + side + base}}}.closest_point(point);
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
void for_each_triangle_panel(const Facet &corners, const unsigned int component,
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
  const auto &[a, b, c] = std::array{corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]};
  const Vec3 under_a = b + (dot(a - b, c - b) / norm_square(c - b)) * (c - b);
  visit(TrianglePanel({{{a, b, under_a}}}, normal, component));
  visit(TrianglePanel({{{a, under_a, c}}}, normal, component));
}

class MeshPanels : public Panels {
public:
  MeshPanels(std::shared_ptr<const FacetTree> given, const double given_uncertainty)
      : facets(std::move(given)), mesh(facets->mesh) {
    components.resize(mesh.is_open.size());
    for (std::size_t i = 0; i < mesh.size(); ++i) {
      Component &component = components[mesh.components[i]];
      const Facet facet = mesh.facet(i);
      const double area = norm(facet.area());
      component.bounds.include(area > 0 ? facet.bounds() : Box());
      component.measure += area;
      component.is_open = mesh.is_open[mesh.components[i]];
    }
    corners = mesh_corners(*facets);
    uncertainty = given_uncertainty;
  }

  std::size_t size() const override { return mesh.size(); }

  void for_each_panel(const std::size_t item,
                      const std::function<void(const Panel &)> &visit) const override {
    for_each_triangle_panel(mesh.facet(item), mesh.components[item], visit);
  }

private:
  std::shared_ptr<const FacetTree> facets;
  const Mesh &mesh;
};

void add_trimmed(const Facet &corners, const SplitFormula &kept, const unsigned int depth,
                 PanelList::Parts &parts) {
  const Vec3 centroid = corners.centroid();
  const Boolean here =
      known_in(kept, depth < max_quarterings ? corners.bounds() : Box{centroid, centroid});
  const double area = norm(corners.area());
  parts.uncertainty += depth < max_quarterings ? 0 : area;
  if (here.value() == true)
    for_each_triangle_panel(corners, 0, [&](const TrianglePanel &panel) {
      parts.panels.push_back(std::make_unique<TrianglePanel>(panel));
    });
  if (here.value() || depth == max_quarterings || !(area > 0) ||
      cover_triangle(kept.leaves, here, corners, parts))
    return;

  const Facet middles{{{0.5 * (corners[1] + corners[2]), 0.5 * (corners[2] + corners[0]),
                        0.5 * (corners[0] + corners[1])}}};
  add_trimmed(middles, kept, depth + 1, parts);
  for (unsigned int k = 0; k < 3; ++k)
    add_trimmed({{{corners[k], middles[(k + 2) % 3], middles[(k + 1) % 3]}}}, kept, depth + 1,
                parts);
}

} // namespace

std::shared_ptr<const Panels> mesh_panels(std::shared_ptr<const FacetTree> facets,
                                          const double uncertainty) {
  return std::make_shared<MeshPanels>(std::move(facets), uncertainty);
}

std::shared_ptr<const Panels> trimmed_mesh_panels(const Mesh &mesh, SplitFormula kept,
                                                  const Domain &domain, const Seams &seams) {
  PanelList::Parts parts;
  for (Boolean &piece : kept.divide(seams)) {
    kept.set = std::move(piece);
    for (std::size_t i = 0; i < mesh.size(); ++i)
      add_trimmed(mesh.facet(i), kept, 0, parts);
  }
  return std::make_shared<PanelList>(std::move(parts), domain);
}

} // namespace ibim::internal
