#include "geometry/mesh/mesh_corners.h"

#include "geometry/mesh/edge_table.h"

#include <optional>

namespace ibim::internal {
namespace {

/// In tolerances: the width below which a triangle's normal is noise, and the distance within which
/// neighbours are looked for. That reaches across such a sliver.
constexpr double sliver_width = 2;
constexpr double neighbor_reach = 3;

/// Edges are sorted into classes of one degree.
constexpr std::size_t n_angle_classes = 360;

/// An edge is sharp if the normal turns by at least this many degrees.
constexpr std::size_t least_sharp_turn = 10;

/// The sharpest edges are negligible if their length is below this share of the root of the area.
constexpr double negligible_length_share = 1e-3;

constexpr std::size_t most_edges_per_class = 32;
constexpr std::size_t most_corners = 400;

/// A side of a facet, with the directions from which angles about it are measured.
class Hinge {
public:
  Hinge(const Facet &facet, const unsigned int side)
      : middle(facet[side] + 0.5 * facet.side(side)), length(norm(facet.side(side))),
        behind(-1 * facet.normal()), inwards((1 / length) * cross(facet.side(side), behind)) {}

  /// From the facet, through the space behind it, to a direction. It is from 0 to 2 pi.
  double angle_to(const Vec3 &direction) const {
    return M_PI - std::atan2(dot(direction, behind), -dot(direction, inwards));
  }

  /// The distance that a vector leads away from the side's line.
  double distance_along(const Vec3 &vector) const {
    return std::hypot(dot(vector, behind), dot(vector, inwards));
  }

  /// Whether a vector leads along the facet, to within `tolerance`.
  bool is_along_facet(const Vec3 &vector, const double tolerance) const {
    return dot(vector, inwards) > 0 && std::abs(dot(vector, behind)) <= tolerance;
  }

  Vec3 middle;
  double length;

private:
  Vec3 behind;
  Vec3 inwards;
};

/// The longest edges of about one angle.
struct AngleClass {
  void add(const Corner &corner, const double edge_length) {
    length += edge_length;
    if (edges.size() == most_edges_per_class && edge_length <= edges.back().first)
      return;
    edges.resize(std::min(edges.size(), most_edges_per_class - 1));
    edges.insert(std::find_if(edges.begin(), edges.end(),
                              [&](const auto &edge) { return edge.first < edge_length; }),
                 {edge_length, corner});
  }

  double length = 0;
  std::vector<std::pair<double, Corner>> edges; ///< By falling length.
};

class CornerFinder {
public:
  explicit CornerFinder(const FacetTree &facets)
      : facets(facets), mesh(facets.mesh), is_sliver(mesh.size()), classes(n_angle_classes + 1) {
    for (std::size_t i = 0; i < mesh.size(); ++i) {
      is_sliver[i] = !(mesh.facet(i).width() > sliver_width * mesh.tolerance);
      area += norm(mesh.facet(i).area());
    }
    EdgeTable(mesh).for_each_edge([&](const EdgeTable::Edge &edge) { add(edge); });
  }

  std::vector<Corner> corners() const {
    const std::vector<const AngleClass *> sharp = sharp_classes();
    std::vector<Corner> found;
    for (std::size_t rank = 0; rank < most_edges_per_class; ++rank)
      for (const AngleClass *const each : sharp)
        if (rank < each->edges.size() && found.size() < most_corners)
          found.push_back(each->edges[rank].second);
    if (found.empty()) {
      // It has nothing but slivers.
      const unsigned int component = mesh.components[0];
      found.push_back({mesh.facet(0)[0], mesh.is_open[component] ? 0 : M_PI});
    }
    std::stable_sort(found.begin(), found.end(), [](const Corner &a, const Corner &b) {
      return a.wider_angle() > b.wider_angle();
    });
    return found;
  }

private:
  void add(const EdgeTable::Edge &edge) {
    const EdgeTable::Use &first = edge.uses[0];
    if (const EdgeTable::Use &last = edge.uses[edge.uses.size() - 1];
        edge.uses.size() == 2 && !is_sliver[first.triangle()] && !is_sliver[last.triangle()]) {
      const Hinge hinge(mesh.facet(first.triangle()), first.side());
      add(hinge, hinge.angle_to(mesh.facet(last.triangle())[(last.side() + 2) % 3] - hinge.middle));
      return;
    }
    for (const EdgeTable::Use &use : edge.uses)
      if (!is_sliver[use.triangle()]) {
        const Hinge hinge(mesh.facet(use.triangle()), use.side());
        if (const std::optional<double> angle = angle_to_neighbors(use.triangle(), hinge))
          add(hinge, *angle);
      }
  }

  void add(const Hinge &hinge, const double angle) {
    classes[std::lround(angle / (2 * M_PI) * n_angle_classes)].add({hinge.middle, angle},
                                                                   hinge.length);
  }

  /// To the first triangle that is met on the way round the hinge. None if only slivers are there.
  std::optional<double> angle_to_neighbors(const std::uint32_t triangle, const Hinge &hinge) const {
    const unsigned int component = mesh.components[triangle];
    const double reach = neighbor_reach * mesh.tolerance;
    std::optional<double> least;
    bool has_sliver_beyond = false;
    facets.for_each_near(hinge.middle, reach, [&](const std::uint32_t other) {
      const Facet facet = mesh.facet(other);
      if (other == triangle || mesh.components[other] != component || !(facet.width() > 0) ||
          norm(facet.closest_point(hinge.middle) - hinge.middle) > reach)
        return;
      has_sliver_beyond = has_sliver_beyond || is_sliver[other];
      if (!is_sliver[other])
        for (const Vec3 &direction : directions_into(facet, hinge))
          least = std::min(least.value_or(infinity), hinge.angle_to(direction));
    });
    return least || has_sliver_beyond || !mesh.is_open[component] ? least : 0.;
  }

  /// From a hinge to the corners of a facet that holds it. There are none if the facet is across
  /// the hinge, as where that ends, or is more of the hinge's own face.
  std::vector<Vec3> directions_into(const Facet &facet, const Hinge &hinge) const {
    const double reach = neighbor_reach * mesh.tolerance;
    const Vec3 normal = facet.normal();
    constexpr double least_sine_to_normal = 0.999;
    if (hinge.distance_along(normal) < least_sine_to_normal)
      return {};
    std::vector<Vec3> directions;
    for (const Vec3 &corner : facet) {
      // Within the facet's plane, since the hinge may be off it by the tolerance.
      const Vec3 offset = corner - hinge.middle;
      const Vec3 direction = offset - dot(offset, normal) * normal;
      const double distance = hinge.distance_along(direction);
      if (distance > 2 * reach && !hinge.is_along_facet(direction, distance / n_angle_classes))
        directions.push_back(direction);
    }
    return directions;
  }

  /// From the sharpest that is not negligible.
  std::vector<const AngleClass *> sharp_classes() const {
    std::vector<const AngleClass *> sharp;
    double length = 0;
    for (std::size_t k = 0; k <= n_angle_classes / 2; ++k) {
      if (!sharp.empty() && k + least_sharp_turn > n_angle_classes / 2)
        break;
      const std::array pair{&classes[k], &classes[n_angle_classes - k]};
      length += pair[0]->length + pair[1]->length;
      for (const AngleClass *const each : pair)
        if (length > negligible_length_share * std::sqrt(area) && !each->edges.empty() &&
            (sharp.empty() || sharp.back() != each))
          sharp.push_back(each);
    }
    return sharp;
  }

  const FacetTree &facets;
  const Mesh &mesh;
  std::vector<bool> is_sliver;
  std::vector<AngleClass> classes;
  double area = 0;
};

} // namespace

std::vector<Corner> mesh_corners(const FacetTree &facets) {
  return CornerFinder(facets).corners();
}

} // namespace ibim::internal
