#include "geometry/faces/face_cell.h"

#include "geometry/faces/charts/motions.h"
#include "geometry/formula/interval_search.h"

namespace ibim::internal {
namespace {

using Leaves = std::vector<SplitFormula::Leaf>;

/// A chart is halved along just the axis that needs it up to so many times in a row. Interval
/// arithmetic tells little in a long cell.
constexpr int most_skew = 3;

/// A column that is taller than so many half widths is halved along its height too, so that its
/// parts may become graphs along other axes.
constexpr double tallest_column = 6;

/// A triangle's chart is this much wider than it, so that no corner is on a side.
constexpr double triangle_margin = 1.1;

/// The axes along which to halve a chart: the one that is unresolved, or else those that are about
/// the longest.
ChartAxes axes_to_halve(const Chart &chart, const ChartAxes &unresolved, const int skew) {
  if (unresolved[0] != unresolved[1] && (unresolved[0] ? skew : -skew) < most_skew)
    return unresolved;
  const double limit = M_SQRT1_2 * max_norm(chart.half_sides);
  return {chart.half_sides[0] > limit, chart.half_sides[1] > limit};
}

int skew_after(const int skew, const ChartAxes &halved) {
  return skew + (halved[0] ? 1 : 0) - (halved[1] ? 1 : 0);
}

std::vector<FaceCell> swept_halves(const FaceCell &cell, const ChartAxes &unresolved) {
  const ChartAxes halved = axes_to_halve(*cell.chart, unresolved, cell.skew);
  std::vector<FaceCell> parts;
  for (const SweptChart &part : cell.chart->parts({halved[0] ? 2U : 1U, halved[1] ? 2U : 1U}))
    parts.push_back({cell.face, part.bounds, std::make_shared<SweptChart>(part),
                     skew_after(cell.skew, halved)});
  return parts;
}

/// Columns along the height, so that no more lids cut the graph.
std::vector<FaceCell> graph_halves(const FaceCell &cell, const GraphChart &graph,
                                   const ChartAxes &unresolved) {
  if (cell.box.extent()[graph.height_axis] > tallest_column * max_norm(graph.half_sides))
    return halves_of(cell);
  const ChartAxes halved = axes_to_halve(graph, unresolved, cell.skew);
  std::vector<Box> boxes{cell.box};
  for (unsigned int k = 0; k < 2; ++k)
    for (std::size_t i = 0, end = halved[k] ? boxes.size() : 0; i < end; ++i) {
      boxes.push_back(boxes[i]);
      boxes.back().lower[graph.axes[k]] = boxes[i].upper[graph.axes[k]] =
          cell.box.center()[graph.axes[k]];
    }
  std::vector<FaceCell> parts;
  parts.reserve(boxes.size());
  for (const Box &box : boxes)
    parts.push_back({cell.face, graph.flattened(box), nullptr, skew_after(cell.skew, halved)});
  return parts;
}

bool may_reach(const Box &box, const Wall &wall, const double slack) {
  double farthest = wall.excess(box.center());
  for (unsigned int axis = 0; axis < 3; ++axis)
    farthest += std::abs(wall.normal[axis]) * box.extent()[axis] / 2;
  return farthest > -slack;
}

} // namespace

Boolean known_in(const SplitFormula &formula, const Box &box) {
  return formula.set.given(
      [&](const unsigned int k) { return formula.leaves[k].field->is_negative_in(box); });
}

Face narrowed_down(const Leaves &leaves, const Face &face, const Box &box) {
  std::vector<bool> is_asked(leaves.size());
  std::vector<std::optional<bool>> signs(leaves.size());
  const auto known = [&](const unsigned int k) {
    if (!is_asked[k] && k != face.leaf)
      signs[k] = leaves[k].field->is_negative_in(box);
    is_asked[k] = true;
    return signs[k];
  };
  return {face.leaf, face.solid.given(known), face.kept.given(known)};
}

bool narrow_down(const Leaves &leaves, FaceCell &cell) {
  Face &face = cell.face;
  if (std::array<Interval, 3> gradient;
      !cell.chart && !leaves[face.leaf].field->may_vanish(cell.box, gradient))
    return false;
  face = narrowed_down(leaves, face, cell.box);
  const std::vector<unsigned int> active = face.solid.variables();
  return face.kept.value() != false && std::binary_search(active.begin(), active.end(), face.leaf);
}

std::vector<FaceCell> halves_of(const FaceCell &cell) {
  if (cell.chart)
    return swept_halves(cell, {});
  std::vector<Box> boxes;
  split_cell(cell.box, cell.box.longest_side(), boxes);
  std::vector<FaceCell> parts;
  parts.reserve(boxes.size());
  for (const Box &box : boxes)
    parts.push_back({cell.face, box});
  return parts;
}

std::vector<FaceCell> cover(const Leaves &leaves, const Domain &domain, const FaceCell &cell,
                            const TrimmingLimits &limits, PanelList::Parts &parts) {
  const std::shared_ptr<const FormulaField> &field = leaves[cell.face.leaf].field;
  const std::shared_ptr<const GraphChart> graph =
      cell.chart ? nullptr : GraphChart::of(field, cell.box);
  if (!cell.chart && !graph)
    return halves_of(cell);

  FaceOnChart face(graph ? std::shared_ptr<const Chart>(graph) : cell.chart, limits);
  if (graph)
    face.keep_between_lids(*graph, *field);
  const auto is_done = [&](const Wall &wall) {
    return !may_reach(cell.box, wall, domain.slack) || face.keep_behind(wall);
  };
  if (!std::all_of(domain.walls.begin(), domain.walls.end(), is_done) ||
      !face.keep_face(leaves, cell.face) || !face.add_panels(parts))
    return graph ? graph_halves(cell, *graph, face.unresolved)
                 : swept_halves(cell, face.unresolved);
  for (const Vec3 &tip : cell.chart ? cell.chart->tips() : std::vector<Vec3>())
    parts.tips.push_back(tip);
  return {};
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
    radius = std::max(radius, triangle_margin * norm(corners[k] - centroid));
  }
  ConicArc line;
  line.odd = 1;
  line.first_u = -radius;
  line.last_u = radius;
  const Motion motion = sliding_motion(centroid, cross(walls[0].normal, normal), normal);
  FaceOnChart face(std::make_shared<SweptChart>(motion, line, -radius, radius, normal),
                   {2 * radius});

  // The plane is one more leaf, after all those of the condition.
  const auto plane = static_cast<unsigned int>(leaves.size());
  return face.keep_face(leaves, {plane, Boolean::variable(plane), kept}) &&
         std::all_of(walls.begin(), walls.end(),
                     [&](const Wall &wall) { return face.keep_behind(wall); }) &&
         face.add_panels(parts);
}

} // namespace ibim::internal
