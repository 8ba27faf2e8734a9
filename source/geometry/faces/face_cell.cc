#include "geometry/faces/face_cell.h"

#include "geometry/formula/interval_search.h"
#include "geometry/jet.h"
#include "geometry/zero_set.h"

namespace ibim::internal {
namespace {

using Leaves = std::vector<SplitFormula::Leaf>;
using CutKind = CutOnChart::Kind;

/// A chart reaches this far beyond the cell's shadow on its plane, since the closest point map
/// shrinks it.
constexpr double chart_margin = 1.2;

/// No series converges on a chart that is larger than this many radii of curvature.
constexpr double largest_chart_in_radii = 0.7;

/// The directions that are tried for a curved chart's lines.
constexpr unsigned int n_directions = 12;

std::optional<bool> is_negative_in(const FormulaField &field, const Box &box) {
  const Interval value = field.enclose_value(box);
  if (value.empty() || value.low >= 0)
    return false;
  if (std::array<Interval, 3> gradient; !value.continuous || field.may_vanish(box, gradient))
    return {};
  return field.enclose_value({box.center(), box.center()}).high < 0;
}

/// Whether lines of one direction meet the zero set at most once in the box.
bool is_graph_in(const FormulaField &field, const Box &box) {
  std::array<Interval, 3> gradient;
  return field.may_vanish(box, gradient) && keeps_direction(gradient);
}

/// Of unit tangents, the one that is least parallel to any curve that has one of these gradients.
Vec3 across_all(const ClosestPoint &center, const std::vector<Vec3> &gradients) {
  const auto [first, second] = tangents_of(center.normal);
  Vec3 best = first;
  double best_sine = -1;
  for (unsigned int k = 0; k < n_directions; ++k) {
    const double angle = M_PI * (k + 0.5) / n_directions;
    const Vec3 direction = std::cos(angle) * first + std::sin(angle) * second;
    double sine = 1;
    // One that the chart hardly slopes in does not cross it.
    for (const Vec3 &gradient : gradients)
      if (const double slope = norm(cross(gradient, center.normal)); slope > 0.2 * norm(gradient))
        sine = std::min(sine, std::abs(dot(gradient, direction)) / slope);
    if (sine > best_sine)
      std::tie(best, best_sine) = std::pair(direction, sine);
  }
  return best;
}

/// The direction of a chart's lines. On a plane they cross the first cut squarely, so that a
/// rectangle is one slab. Elsewhere a cut along them would turn back, and leave thin slabs.
Vec3 line_direction(const Leaves &leaves, const FaceCell &cell, const ClosestPoint &center) {
  if (leaves[0].field->dim == 2)
    return tangents_of(center.normal)[0];
  std::vector<Vec3> gradients;
  for (const unsigned int k : (cell.solid & cell.kept).variables())
    gradients.push_back(Jet::of(*leaves[k].field, center.point).gradient);
  gradients.insert(gradients.end(), {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}});
  if (center.curvature != 0 || center.gaussian_curvature != 0)
    return across_all(center, gradients);
  const auto slopes = [&](const Vec3 &gradient) {
    return norm(cross(gradient, center.normal)) > 0.1 * norm(gradient);
  };
  const Vec3 along =
      cross(center.normal,
            cross(*std::find_if(gradients.begin(), gradients.end(), slopes), center.normal));
  return (1 / norm(along)) * along;
}

std::optional<SampledChart> chart_of(const Leaves &leaves, const FaceCell &cell) {
  const FormulaField &field = *leaves[cell.leaf].field;
  if (!is_graph_in(field, cell.box))
    return {};
  const Vec3 middle = cell.box.center();
  Chart chart{leaves[cell.leaf].field, {middle, {}, 0, {0}}, {}};
  closest_zeros(field, &middle, &chart.center, 1, cell.box.longest_side(), epsilon);
  if (!chart.center.found())
    return {};

  const Vec3 along = line_direction(leaves, cell, chart.center);
  const std::array<Vec3, 2> directions{field.dim == 3 ? cross(along, chart.center.normal) : Vec3{},
                                       along};
  const Vec3 sides = cell.box.extent();
  for (unsigned int k = 0; k < 2; ++k) {
    const Vec3 &e = directions[k];
    chart.axes[k] =
        (chart_margin *
         (std::abs(e[0]) * sides[0] + std::abs(e[1]) * sides[1] + std::abs(e[2]) * sides[2]) / 2) *
        e;
  }
  if (chart.half_side() * sharpest_curvature(chart.center, field.dim - 1) > largest_chart_in_radii)
    return {};

  std::optional<SampledChart> sampled = SampledChart::of(std::move(chart));
  Box both = cell.box;
  if (sampled)
    both.include(sampled->bounds);
  return sampled && is_graph_in(field, both) ? sampled : std::nullopt;
}

/// The face in a cell, as a region of a chart's square.
class FaceOnChart {
public:
  FaceOnChart(const SampledChart &chart, const Leaves &leaves, const FaceCell &cell)
      : chart(chart), leaves(leaves), cell(cell), kinds(leaves.size() + 1, CutKind::along),
        numbers(kinds.size()) {}

  /// Adds the face's panels within some walls. Returns whether it could.
  bool add_panels(const std::vector<Wall> &walls, PanelList::Parts &parts) {
    if (!add_leaves() ||
        !std::all_of(walls.begin(), walls.end(),
                     [&](const Wall &wall) { return add_wall(wall); }) ||
        !chart.add_panels(region, parts))
      return false;
    parts.contacts.insert(parts.contacts.end(), contacts.begin(), contacts.end());
    return true;
  }

private:
  /// Returns whether series fit all cuts.
  bool add_leaves() {
    for (const unsigned int k : (cell.solid & cell.kept).variables())
      if (k != cell.leaf) {
        numbers[k] = region.cuts.size();
        kinds[k] = take(chart.cut(*leaves[k].field), true);
        if (kinds[k] == CutKind::unresolved)
          return false;
      }
    // Of leaves that coincide, the first has the face.
    const std::vector<unsigned int> own = cell.solid.variables();
    const bool is_second = std::any_of(own.begin(), own.end(), [&](const unsigned int k) {
      return k < cell.leaf && !leaves[k].is_switch && kinds[k] == CutKind::along;
    });
    // The solid is just behind a face, and not just before it. A condition that is zero does not
    // hold.
    const Boolean face = beside(cell.solid, true, false) & !beside(cell.solid, false, true) &
                         beside(cell.kept, false, false);
    region.set = is_second ? Boolean::constant(false) : face.renumbered(numbers);
    return true;
  }

  /// Keeps the near side of a wall, and what lies in it.
  bool add_wall(const Wall &wall) {
    const unsigned int number = region.cuts.size();
    const CutKind kind =
        region.set.value() == false ? CutKind::positive : take(chart.cut(wall), false);
    region.set = std::move(region.set) &
                 (kind == CutKind::crossing ? Boolean::variable(number)
                                            : Boolean::constant(kind != CutKind::positive));
    return kind != CutKind::unresolved;
  }

  CutKind take(const CutOnChart &cut, const bool is_leaf) {
    if (cut.series)
      region.cuts.push_back(*cut.series);
    if (cut.contact && is_leaf)
      contacts.push_back(*cut.contact);
    return cut.kind;
  }

  /// A set in terms of the crossing leaves, given whether those that vanish on the chart are
  /// negative.
  Boolean beside(const Boolean &set, const bool those_along, const bool those_opposite) const {
    return set.given([&](const unsigned int k) -> std::optional<bool> {
      if (kinds[k] == CutKind::crossing)
        return {};
      return kinds[k] == CutKind::along      ? those_along
             : kinds[k] == CutKind::opposite ? those_opposite
                                             : kinds[k] == CutKind::negative;
    });
  }

  const SampledChart &chart;
  const Leaves &leaves;
  const FaceCell &cell;
  std::vector<CutKind> kinds;
  std::vector<unsigned int> numbers; ///< Of each crossing leaf among the region's cuts.
  PlaneRegion region;
  std::vector<Vec3> contacts;
};

class PlaneField : public Field {
public:
  PlaneField(const Vec3 &point, const Vec3 &normal) : Field(3), point(point), normal(normal) {}

  void evaluate(const Points &points, const std::size_t n, double /*scale*/,
                Jets &jets) const override {
    for (std::size_t i = 0; i < n; ++i)
      Jet{dot(point_at(points, i) - point, normal), normal, {}}.store(jets, i);
  }

private:
  Vec3 point;
  Vec3 normal;
};

} // namespace

Boolean known_in(const SplitFormula &formula, const Box &box) {
  return formula.set.given(
      [&](const unsigned int k) { return is_negative_in(*formula.leaves[k].field, box); });
}

bool narrow_down(const Leaves &leaves, FaceCell &cell) {
  if (is_negative_in(*leaves[cell.leaf].field, cell.box))
    return false;
  std::map<unsigned int, std::optional<bool>> signs{{cell.leaf, {}}};
  const auto known = [&](const unsigned int k) {
    const auto [entry, is_new] = signs.try_emplace(k);
    return is_new ? entry->second = is_negative_in(*leaves[k].field, cell.box) : entry->second;
  };
  cell.solid = cell.solid.given(known);
  cell.kept = cell.kept.given(known);
  const std::vector<unsigned int> active = cell.solid.variables();
  return cell.kept.value() != false && std::binary_search(active.begin(), active.end(), cell.leaf);
}

bool cover(const Leaves &leaves, const Domain &domain, const FaceCell &cell,
           PanelList::Parts &parts) {
  const std::optional<SampledChart> chart = chart_of(leaves, cell);
  if (!chart)
    return false;

  std::vector<Wall> walls = Domain(domain.dim, cell.box).walls;
  for (const Wall &wall : domain.walls)
    if (wall.excess(cell.box.center()) > -norm(cell.box.extent()) / 2)
      walls.push_back(wall);
  return FaceOnChart(*chart, leaves, cell).add_panels(walls, parts);
}

bool cover_triangle(const Leaves &leaves, const Boolean &kept, const std::array<Vec3, 3> &corners,
                    PanelList::Parts &parts) {
  const Vec3 area = cross(corners[1] - corners[0], corners[2] - corners[0]);
  const Vec3 normal = (1 / norm(area)) * area;
  const Vec3 centroid = (1. / 3) * (corners[0] + corners[1] + corners[2]);
  std::vector<Wall> walls;
  double radius = 0;
  for (unsigned int k = 0; k < 3; ++k) {
    const Vec3 across = cross(corners[(k + 1) % 3] - corners[k], normal);
    walls.push_back({(1 / norm(across)) * across, dot(across, corners[k]) / norm(across)});
    radius = std::max(radius, chart_margin * norm(corners[k] - centroid));
  }
  const auto chart =
      SampledChart::of({std::make_shared<PlaneField>(centroid, normal),
                        {centroid, normal, 0, {0}},
                        {radius * cross(walls[0].normal, normal), radius * walls[0].normal}});
  // The plane is one more leaf, after all those of the condition.
  const auto plane = static_cast<unsigned int>(leaves.size());
  return chart && FaceOnChart(*chart, leaves, {plane, {}, Boolean::variable(plane), kept})
                      .add_panels(walls, parts);
}

} // namespace ibim::internal
