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

/// A panel that is smaller than so many tolerances is taken for a point too.
constexpr double speck_in_tolerances = 1;

/// What goes on from a side is within this share of the panel's width. What lies across the panel
/// is not.
constexpr double continuation_share = 0.03;

/// Faces whose normals differ by less than this angle meet smoothly.
constexpr double least_edge_angle = 1e-4;

/// Surfaces that touch face each other if the cosine between their normals is below this.
constexpr double facing_cosine = -0.999;

/// A panel may bulge by this share of its size beyond the points that outline it.
constexpr double panel_bulge = 0.06;

/// The measure in a hole is at most about this many times that of its side.
constexpr double sheets_in_hole = 2;

/// Where curvature has no bound, as towards a tip, the sharpest share of this size does not count
/// for the least radius.
constexpr double singular_share = 0.05;

constexpr std::size_t outlines_per_task = 16;

/// The least radius of curvature, but for panels of so much measure in all.
double radius_of(const std::vector<PanelOutline> &outlines, double ignored_measure) {
  std::vector<std::pair<double, double>> radii;
  radii.reserve(outlines.size());
  for (const PanelOutline &outline : outlines)
    radii.emplace_back(outline.least_radius, outline.measure);
  std::sort(radii.begin(), radii.end());
  for (const auto &[radius, measure] : radii)
    if ((ignored_measure -= measure) < 0)
      return radius;
  return infinity;
}

} // namespace

void PanelList::Parts::include(Parts other) {
  std::move(other.panels.begin(), other.panels.end(), std::back_inserter(panels));
  append(contacts, other.contacts);
  append(vertices, other.vertices);
  append(tips, other.tips);
  append(holes, other.holes);
  uncertainty += other.uncertainty;
  has_seams = has_seams || other.has_seams;
}

PanelList::PanelList(Parts parts, const Domain &domain)
    : has_contacts(parts.has_seams), panels(std::move(parts.panels)), is_trimmed(parts.is_trimmed) {
  const unsigned int dim = domain.dim - 1;
  std::vector<PanelOutline> outlines(panels.size());
  parallel_for(panels.size(), outlines_per_task,
               [&](const std::size_t begin, const std::size_t end) {
                 for (std::size_t k = begin; k < end; ++k)
                   outlines[k] = PanelOutline(*panels[k], dim == 1);
               });
  for (const PanelOutline &outline : outlines) {
    measure += outline.measure;
    vector_area = vector_area + outline.vector_area;
    seeds.push_back({outline.center, std::pow(outline.measure, 1. / dim)});
  }
  least_radius = radius_of(outlines, parts.has_kinks || !parts.holes.empty() || !parts.tips.empty()
                                         ? singular_share * measure
                                         : 0);
  tolerance = meeting_share * std::pow(measure, 1. / dim) + domain.slack;
  std::vector<Box> boxes;
  boxes.reserve(outlines.size());
  for (const PanelOutline &outline : outlines)
    boxes.push_back(outline.bounds.widened(panel_bulge * outline.bounds.longest_side() + tolerance,
                                           domain.dim));
  for (const Box &hole : parts.holes)
    boxes.push_back(hole.widened(tolerance, domain.dim));
  for (std::size_t k = 0; k < boxes.size(); ++k)
    is_speck.push_back(k >= panels.size() ||
                       outlines[k].bounds.longest_side() < speck_in_tolerances * tolerance);
  tree = BoundsTree(boxes);
  sets = DisjointSets(boxes.size());
  for (std::uint32_t k = 0; k < boxes.size(); ++k)
    if (is_speck[k])
      tree.for_each_overlap(boxes[k], [&](const std::uint32_t other) {
        if (is_speck[other])
          sets.unite(k, other);
      });

  std::vector<bool> is_open(panels.size());
  for (std::uint32_t k = 0; k < panels.size(); ++k)
    is_open[k] = inspect_sides(k, outlines, domain);
  uncertainty = parts.uncertainty;
  add_holes(parts.holes, dim);
  for (const Vec3 &contact : parts.contacts)
    add_contact(contact);
  for (const Vec3 &vertex : parts.vertices)
    join_at(vertex);
  for (const Vec3 &tip : parts.tips)
    if (!join_at(tip).panels.empty())
      corners.push_back({tip, 0});

  const std::vector<unsigned int> labels = sets.labels();
  for (std::size_t k = 0; k < panels.size(); ++k) {
    components.resize(std::max<std::size_t>(components.size(), labels[k] + 1));
    Component &component = components[panels[k]->component = labels[k]];
    component.bounds.include(outlines[k].bounds);
    component.measure += outlines[k].measure;
    component.is_open = component.is_open || is_open[k];
  }
}

PanelList::Place PanelList::look_at(const Vec3 &point) const {
  Place place;
  tree.for_each_near(point, 0, [&](const std::uint32_t k, double /*distance_square*/) {
    if (is_speck[k])
      place.speck = k;
    else if (const std::optional<Vec3> normal = panels[k]->normal_at(point, tolerance))
      place.panels.push_back({k, *normal});
  });
  return place;
}

PanelList::Place PanelList::join_at(const Vec3 &point) {
  Place place = look_at(point);
  for (const Neighbor &other : place.panels)
    sets.unite(place.speck.value_or(place.panels[0].panel), other.panel);
  return place;
}

void PanelList::add_holes(const std::vector<Box> &holes, const unsigned int dim) {
  for (const Box &hole : holes)
    uncertainty += sheets_in_hole * std::pow(hole.longest_side(), dim);
  for (std::uint32_t k = 0; k < holes.size(); ++k)
    if (sets.root(panels.size() + k) < panels.size())
      corners.push_back({holes[k].center(), 0});
}

void PanelList::add_contact(const Vec3 &point) {
  const std::vector<Neighbor> found = join_at(point).panels;
  has_contacts = has_contacts || found.size() > 1;
  if (std::any_of(found.begin(), found.end(), [&](const Neighbor &other) {
        return dot(other.normal, found[0].normal) < facing_cosine;
      }))
    corners.push_back({point, 2 * M_PI});
}

bool PanelList::inspect_sides(const std::uint32_t number, const std::vector<PanelOutline> &outlines,
                              const Domain &domain) {
  if (is_speck[number]) {
    const std::vector<Neighbor> found = look_at(outlines[number].center.point).panels;
    for (const Neighbor &other : found)
      sets.unite(number, other.panel);
    return false;
  }
  for (const Vec3 &vertex : outlines[number].vertices)
    join_at(vertex);

  const auto is_short = [&](const PanelOutline::Side &side) {
    return side.length < least_side_in_tolerances * tolerance;
  };
  bool has_rim = false;
  for (const PanelOutline::Side &side : outlines[number].sides) {
    const auto &[point, normal] = std::pair(side.middle.point, side.middle.normal);
    const Place place = join_at(point);
    if (is_short(side) || outlines[number].width() < domain.slack)
      continue;
    for (const Neighbor &other : place.panels) {
      const double turn = std::atan2(norm(cross(normal, other.normal)), dot(normal, other.normal));
      // A curve's corner is listed once, by the first of its two panels that looks at it.
      const bool is_listed =
          domain.dim == 2 && other.panel < number && !is_short(outlines[other.panel].sides[0]);
      // At a convex edge each face is behind the other.
      const Vec3 inwards = side.inwards - dot(side.inwards, normal) * normal;
      if (turn > least_edge_angle && other.panel != number && !is_listed)
        corners.push_back({point, M_PI + std::copysign(turn, dot(inwards, other.normal))});
    }
    if (!place.speck && !is_continued(number, side, place, outlines, domain)) {
      has_rim = true;
      (domain.excess(point) > -tolerance ? is_clipped : has_inner_rim) = true;
      corners.push_back({point, 0});
    }
  }
  return has_rim;
}

bool PanelList::is_continued(const std::uint32_t number, const PanelOutline::Side &side,
                             const Place &place, const std::vector<PanelOutline> &outlines,
                             const Domain &domain) const {
  // A strip that is narrower than the tolerance would hide a rim, as z > 0.999999 leaves one around
  // the top of a box.
  const bool may_be_rim = is_trimmed || domain.excess(side.middle.point) > -domain.slack;
  const double close =
      std::max(continuation_share * norm(side.inwards), continuation_share * domain.slack);
  return std::any_of(place.panels.begin(), place.panels.end(), [&](const Neighbor &other) {
    return other.panel != number &&
           (!may_be_rim ||
            (outlines[other.panel].width() >= domain.slack &&
             (close >= tolerance || panels[other.panel]->normal_at(side.middle.point, close))));
  });
}

bool PanelList::holds(const Vec3 &point, const Vec3 &normal) const {
  const std::vector<Neighbor> found = look_at(point).panels;
  return std::any_of(found.begin(), found.end(), [&](const Neighbor &each) {
    return norm(each.normal - normal) < least_edge_angle;
  });
}

} // namespace ibim::internal
