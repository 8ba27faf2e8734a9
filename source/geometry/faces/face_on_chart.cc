#include "geometry/faces/face_on_chart.h"

#include "geometry/faces/charts/chart_panel.h"
#include "geometry/faces/trimming/essential_variables.h"

#include <map>

namespace ibim::internal {
namespace {

using CutKind = CutOnChart::Kind;

/// The measure by which one chart may be off, over the face's size to the power of its dimension.
/// So the tiny charts around a tip need few digits.
constexpr double chart_error_share = 2e-15;

/// But no cut is off by more than these shares of the face and of the chart, lest panels fail to
/// meet. Lenient limits allow that much.
constexpr double most_error_of_face = 3e-9;
constexpr double most_error_of_chart = 1e-6;

/// A panel's digits are counted as if it had at least this share of the face's size to the power of
/// its dimension.
constexpr double least_panel_share = 0.02;

/// So many times more leaves are sampled than may cut a chart, since many turn out not to.
constexpr std::size_t leaves_per_cut = 3;

double allowed_error_of(const Chart &chart, const TrimmingLimits &limits) {
  const double side = 2 * max_norm(chart.half_sides);
  const double strict =
      chart_error_share * limits.face_size * (chart.is_curve ? 1 : limits.face_size / side);
  return std::min({limits.is_lenient ? infinity : strict, most_error_of_face * limits.face_size,
                   most_error_of_chart * side});
}

/// Tells on which part of a chart its leaf bounds a solid. Other leaves may vanish on the chart
/// too.
struct LeavesOnChart {
  /**
   * The solid must be just behind a face, and not just before it. Of several leaves with that face,
   * just one must take it, and one that matters there. So they are thought of as crossed one by
   * one, in the order of their numbers, and the face is that of the one at which the solid ends.
   * The switches are crossed last, or if that leaves no such leaf, first.
   */
  Boolean face_of(const Boolean &solid) const {
    constexpr unsigned int all = std::numeric_limits<unsigned int>::max();
    const auto ends_at_leaf = [&](const bool are_switches_crossed) {
      return inside(solid, leaf, true, are_switches_crossed) &
             !inside(solid, leaf + 1, true, are_switches_crossed);
    };
    Boolean face = inside(solid, 0, false, false) & !inside(solid, all, true, true);
    if (std::none_of(signs.begin(), signs.end(), [&](const auto &entry) {
          return entry.second.first == CutKind::along && entry.first != leaf &&
                 !leaves[entry.first].is_switch;
        }))
      return face;
    return std::move(face) &
           (ends_at_leaf(false) | (inside(solid, all, true, false) & ends_at_leaf(true)));
  }

  /// The solid after crossing the leaves along the chart's whose number is below `end`, and perhaps
  /// the opposite ones and the switches.
  Boolean inside(const Boolean &solid, const unsigned int end, const bool are_opposite_crossed,
                 const bool are_switches_crossed) const {
    return solid.substituted([&](const unsigned int k) {
      const auto &[kind, negative] = signs.at(k);
      if (kind != CutKind::along && kind != CutKind::opposite)
        return negative;
      const bool is_crossed = leaves[k].is_switch      ? are_switches_crossed
                              : kind == CutKind::along ? k < end
                                                       : are_opposite_crossed;
      return Boolean::constant(is_crossed == (kind == CutKind::opposite));
    });
  }

  const std::vector<SplitFormula::Leaf> &leaves;
  unsigned int leaf;                                         ///< The chart's.
  std::map<unsigned int, std::pair<CutKind, Boolean>> signs; ///< With where each is negative.
};

PlaneRegion transposed(PlaneRegion region) {
  for (SurfaceSeries &cut : region.cuts)
    cut = cut.transposed();
  return region;
}

} // namespace

FaceOnChart::FaceOnChart(std::shared_ptr<const Chart> given_chart, const TrimmingLimits &limits)
    : chart(std::move(given_chart)), limits(limits),
      allowed_error(allowed_error_of(*chart, limits)) {}

bool FaceOnChart::has_samples() {
  if (!sampler)
    if (std::optional<ChartSampler> made = ChartSampler::on_surface(*chart, allowed_error))
      sampler.emplace(std::move(*made));
  return sampler.has_value();
}

Boolean FaceOnChart::where_negative(CutOnChart cut, const bool if_zero) {
  if (cut.kind == CutKind::along || cut.kind == CutKind::opposite)
    return Boolean::constant(if_zero);
  if (cut.kind == CutKind::negative || cut.kind == CutKind::positive)
    return Boolean::constant(cut.kind == CutKind::negative);
  // Faces that are flush give the same cut twice.
  for (unsigned int k = 0; k < cuts.size(); ++k)
    if (const std::optional<bool> is_positive = cut.is_multiple_of(cuts[k]))
      return *is_positive ? Boolean::variable(k) : !Boolean::variable(k);
  cuts.push_back(std::move(cut));
  return Boolean::variable(cuts.size() - 1);
}

void FaceOnChart::keep_between_lids(const GraphChart &graph, const FormulaField &field) {
  for (const bool is_outer : {false, true}) {
    std::optional<bool> is_negative =
        field.is_negative_in({graph.on_lid({-1, -1}, is_outer), graph.on_lid({1, 1}, is_outer)});
    std::vector<ClosestPoint> points;
    for (std::size_t i = 0; !is_negative && i < sample_points(chart->is_curve).size(); ++i)
      points.push_back({graph.on_lid(sample_points(chart->is_curve)[i], is_outer), {}, 0, {0}});
    Boolean negative =
        is_negative ? Boolean::constant(*is_negative)
                    : where_negative(
                          ChartSampler(graph, std::move(points), allowed_error).cut(field), false);
    set = std::move(set) & (is_outer ? !std::move(negative) : std::move(negative));
  }
}

bool FaceOnChart::keep_face(const std::vector<SplitFormula::Leaf> &leaves, const Face &face) {
  const std::vector<unsigned int> numbers = (face.solid & face.kept).variables();
  if (is_empty() || numbers == std::vector{face.leaf})
    return true;
  if (numbers.size() / leaves_per_cut > limits.max_cuts || !has_samples())
    return false;

  LeavesOnChart on_chart{leaves, face.leaf, {}};
  for (const unsigned int k : numbers) {
    CutOnChart cut = k == face.leaf ? CutOnChart{CutKind::along} : sampler->cut(*leaves[k].field);
    const CutKind kind = cut.kind;
    for (const ChartPoint &contact : cut.contacts)
      found.contacts.push_back(chart->point_at(contact));
    found.has_seams = found.has_seams || (kind == CutKind::along && k != face.leaf);
    on_chart.signs[k] = {kind, where_negative(std::move(cut), false)};
  }
  // A condition that is zero does not hold.
  set = std::move(set) & on_chart.face_of(face.solid) &
        face.kept.substituted([&](const unsigned int k) { return on_chart.signs[k].second; });
  return true;
}

bool FaceOnChart::keep_behind(const Wall &wall) {
  if (is_empty())
    return true;
  if (!has_samples())
    return false;
  set = std::move(set) & where_negative(sampler->cut(wall), true);
  return true;
}

std::optional<std::vector<Slab>> FaceOnChart::slabs_of(const PlaneRegion &region,
                                                       bool &is_transposed) {
  if (chart->is_curve)
    return find_intervals(region);
  const std::optional<std::vector<Breakpoint>> breakpoints = find_breakpoints(region);
  std::optional<std::vector<Slab>> slabs =
      breakpoints ? find_slabs(region, *breakpoints) : std::nullopt;
  for (std::size_t k = 0; breakpoints && k < breakpoints->size(); ++k)
    if (const Breakpoint &at = (*breakpoints)[k]; std::abs(at.v) < 1 && sampler)
      found.vertices.push_back(chart->point_at({at.u, at.v}));
  if (!breakpoints || (slabs && slabs->size() <= 1))
    return slabs;

  // Lines in the other direction may need fewer slabs.
  const PlaneRegion other = transposed(region);
  const std::optional<std::vector<Breakpoint>> other_breakpoints = find_breakpoints(other);
  std::optional<std::vector<Slab>> other_slabs =
      other_breakpoints ? find_slabs(other, *other_breakpoints) : std::nullopt;
  is_transposed = other_slabs && (!slabs || other_slabs->size() < slabs->size());
  return is_transposed ? other_slabs : slabs;
}

bool FaceOnChart::add_panels(PanelList::Parts &parts) {
  set = without_idle_variables(set);
  const std::vector<unsigned int> active = set.variables();
  PlaneRegion region;
  std::vector<unsigned int> numbers(cuts.size());
  for (const unsigned int k : active) {
    const std::optional<SurfaceSeries> &series = cuts[k].series;
    for (unsigned int axis = 0; axis < 2; ++axis)
      unresolved[axis] = unresolved[axis] || !series || series->unresolved()[axis];
    numbers[k] = region.cuts.size();
    if (series)
      region.cuts.push_back(series->deflated());
  }
  if (unresolved != ChartAxes{} || active.size() > limits.max_cuts)
    return false;
  region.set = set.renumbered(numbers);

  bool is_transposed = false;
  std::optional<std::vector<Slab>> slabs = slabs_of(region, is_transposed);
  if (!slabs)
    return false;
  const double least_measure =
      least_panel_share * std::pow(limits.face_size, chart->is_curve ? 1 : 2);
  for (Slab &slab : *slabs) {
    auto panel = std::make_unique<ChartPanel>(chart, std::move(slab), is_transposed, least_measure);
    for (unsigned int axis = 0; axis < 2; ++axis)
      unresolved[axis] = unresolved[axis] || (panel->unresolved[axis] && !limits.is_lenient);
    found.uncertainty += panel->uncertainty;
    found.panels.push_back(std::move(panel));
  }
  if (unresolved != ChartAxes{})
    return false;
  parts.include(std::move(found));
  return true;
}

} // namespace ibim::internal
