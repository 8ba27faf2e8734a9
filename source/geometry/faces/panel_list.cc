#include "geometry/faces/panel_list.h"

#include "base/append.h"
#include "base/machine.h"

namespace ibim::internal {
namespace {

/// Panels meet if they are within this share of the shape's size. Where two cuts touch, a panel's
/// corner is known only to about the root of the rounding.
constexpr double meeting_share = 3e-7;

/// A side that is shorter than this many times that tolerance is taken for a point.
constexpr double least_side_in_tolerances = 100;

/// Faces whose normals differ by less than this angle meet smoothly.
constexpr double least_edge_angle = 1e-4;

/// A panel is outlined by so many points along each side, and may bulge by this share of its size
/// between them.
constexpr std::size_t n_outline_points = 5;
constexpr double bulge = 0.05;

} // namespace

/// A grid of points on a panel, from side to side.
struct PanelList::Outline {
  Outline() = default;

  Outline(const Panel &panel, const bool is_curve) : n_rows(is_curve ? 1 : n_outline_points) {
    std::array<PanelPoint, n_outline_points * n_outline_points> at;
    std::array<double, at.size()> jacobians;
    for (std::size_t i = 0; i < at.size(); ++i) {
      const std::size_t row = i / n_outline_points;
      at[i] = {static_cast<double>(row) / (n_outline_points - 1),
               static_cast<double>(i % n_outline_points) / (n_outline_points - 1)};
    }
    panel.map(at.data(), n_rows * n_outline_points, points.data(), jacobians.data());
    // By Boole's rule.
    constexpr std::array<double, n_outline_points> weights{7. / 90, 32. / 90, 12. / 90, 32. / 90,
                                                           7. / 90};
    for (std::size_t i = 0; i < n_rows * n_outline_points; ++i) {
      bounds.include(points[i].point);
      measure += jacobians[i] * weights[i % n_outline_points] *
                 (is_curve ? 1 : weights[i / n_outline_points]);
    }
  }

  const ClosestPoint &at(const std::size_t row, const std::size_t column) const {
    return points[row * n_outline_points + column];
  }
  const ClosestPoint &center() const { return at(n_rows / 2, n_outline_points / 2); }

  struct Side {
    ClosestPoint middle;
    Vec3 inwards; ///< A chord from there into the panel.
    double length;
  };

  std::vector<Side> sides() const {
    constexpr std::size_t last = n_outline_points - 1;
    constexpr std::size_t half = last / 2;
    std::vector<Side> result;
    const auto add = [&](const ClosestPoint &middle, const ClosestPoint &inner,
                         const double length) {
      result.push_back({middle, inner.point - middle.point, length});
    };
    for (const auto &[end, next] : {std::array<std::size_t, 2>{0, 1}, {last, last - 1}})
      if (n_rows == 1)
        add(at(0, end), at(0, next), norm(at(0, 0).point - at(0, last).point));
      else {
        add(at(half, end), at(half, next), norm(at(0, end).point - at(last, end).point));
        add(at(end, half), at(next, half), norm(at(end, 0).point - at(end, last).point));
      }
    return result;
  }

  std::size_t n_rows = 0;
  std::array<ClosestPoint, n_outline_points * n_outline_points> points;
  Box bounds;
  double measure = 0;
};

void PanelList::Parts::include(Parts other) {
  std::move(other.panels.begin(), other.panels.end(), std::back_inserter(panels));
  append(contacts, other.contacts);
  append(holes, other.holes);
  uncertainty += other.uncertainty;
}

PanelList::PanelList(Parts parts, const Domain &domain) : panels(std::move(parts.panels)) {
  const unsigned int dim = domain.dim - 1;
  std::vector<Outline> outlines(panels.size());
  parallel_for(panels.size(), 16, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t k = begin; k < end; ++k)
      outlines[k] = Outline(*panels[k], dim == 1);
  });
  double measure = 0;
  for (const Outline &outline : outlines)
    measure += outline.measure;
  tolerance = meeting_share * std::pow(measure, 1. / dim) + domain.slack;
  std::vector<Box> boxes;
  for (const Outline &outline : outlines) {
    boxes.push_back(
        outline.bounds.widened(bulge * outline.bounds.longest_side() + tolerance, domain.dim));
    for (std::size_t i = 0; i < outline.n_rows * n_outline_points; ++i)
      least_radius = std::min(least_radius, 1 / sharpest_curvature(outline.points[i], dim));
    seeds.push_back({outline.center(), std::pow(std::abs(outline.measure), 1. / dim)});
  }
  tree = BoundsTree(boxes);

  sets = DisjointSets(panels.size());
  std::vector<bool> is_open(panels.size());
  for (std::uint32_t k = 0; k < panels.size(); ++k)
    inspect_sides(k, outlines[k], domain, is_open);
  for (const Vec3 &contact : parts.contacts)
    if (const std::vector<Neighbor> found = join_at(contact); found.size() > 1)
      add_contact(contact, found);
  uncertainty = parts.uncertainty;
  for (const Box &hole : parts.holes) {
    uncertainty += std::pow(hole.longest_side(), dim);
    if (!join_at(hole.center()).empty())
      corners.push_back({hole.center(), 0});
  }

  const std::vector<unsigned int> labels = sets.labels();
  for (std::size_t k = 0; k < panels.size(); ++k) {
    components.resize(std::max<std::size_t>(components.size(), labels[k] + 1));
    Component &component = components[panels[k]->component = labels[k]];
    component.bounds.include(outlines[k].bounds);
    component.measure += outlines[k].measure;
    component.is_open = component.is_open || is_open[k];
  }
}

std::vector<PanelList::Neighbor> PanelList::panels_at(const Vec3 &point) const {
  std::vector<Neighbor> found;
  tree.for_each_near(point, 0, [&](const std::uint32_t k, double /*distance_square*/) {
    if (const std::optional<Vec3> normal = panels[k]->normal_at(point, tolerance))
      found.push_back({k, *normal});
  });
  return found;
}

std::vector<PanelList::Neighbor> PanelList::join_at(const Vec3 &point) {
  std::vector<Neighbor> found = panels_at(point);
  for (const Neighbor &other : found)
    sets.unite(found[0].panel, other.panel);
  return found;
}

void PanelList::add_contact(const Vec3 &point, const std::vector<Neighbor> &found) {
  has_contacts = true;
  if (std::any_of(found.begin(), found.end(),
                  [&](const Neighbor &other) { return dot(other.normal, found[0].normal) < 0; }))
    corners.push_back({point, 2 * M_PI});
}

void PanelList::inspect_sides(const std::uint32_t number, const Outline &outline,
                              const Domain &domain, std::vector<bool> &is_open) {
  for (const std::size_t row : {std::size_t{0}, outline.n_rows - 1})
    for (const std::size_t column : {std::size_t{0}, n_outline_points - 1})
      join_at(outline.at(row, column).point);

  for (const auto &[middle, inwards, length] : outline.sides()) {
    std::vector<Neighbor> found = join_at(middle.point);
    if (length < least_side_in_tolerances * tolerance)
      continue;
    found.erase(std::remove_if(found.begin(), found.end(),
                               [&](const Neighbor &other) { return other.panel == number; }),
                found.end());
    if (found.empty()) {
      is_open[number] = true;
      is_clipped = is_clipped || domain.excess(middle.point) > -tolerance;
      corners.push_back({middle.point, 0});
    }
    for (const Neighbor &other : found) {
      const double turn =
          std::atan2(norm(cross(middle.normal, other.normal)), dot(middle.normal, other.normal));
      // At a convex edge each face is behind the other.
      if (turn > least_edge_angle && number < other.panel)
        corners.push_back({middle.point, M_PI + std::copysign(turn, dot(inwards, other.normal))});
    }
  }
}

bool PanelList::holds(const Vec3 &point, const Vec3 &normal) const {
  const std::vector<Neighbor> found = panels_at(point);
  return std::any_of(found.begin(), found.end(), [&](const Neighbor &each) {
    return norm(each.normal - normal) < least_edge_angle;
  });
}

} // namespace ibim::internal
