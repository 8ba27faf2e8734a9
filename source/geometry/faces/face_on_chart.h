#pragma once

#include "geometry/faces/charts/graph_chart.h"
#include "geometry/faces/panel_list.h"
#include "geometry/faces/trimming/chart_cuts.h"
#include "geometry/faces/trimming/slabs.h"
#include "geometry/formula/split_formula.h"

namespace ibim::internal {

/// The part of one leaf's zero set that bounds a solid, and is kept.
struct Face {
  unsigned int leaf;
  Boolean solid;
  Boolean kept;
};

/// How closely a face is to be followed.
struct TrimmingLimits {
  double face_size = 0; ///< Errors are relative to this length.
  std::size_t max_cuts = std::numeric_limits<std::size_t>::max();
  /// Whether to take what can be had, of a formula that is not smooth along some curve.
  bool is_lenient = false;
};

/// Trims a chart to a face, by the other leaves and by some walls.
class FaceOnChart {
public:
  FaceOnChart(std::shared_ptr<const Chart> chart, const TrimmingLimits &limits);

  /// Keeps what is in the box of the chart, which is `graph`.
  void keep_between_lids(const GraphChart &graph, const FormulaField &field);

  // Each of these returns whether it could. If not, a smaller chart may do.

  bool keep_face(const std::vector<SplitFormula::Leaf> &leaves, const Face &face);
  /// Keeps the near side, and what lies in the wall.
  bool keep_behind(const Wall &wall);
  bool add_panels(PanelList::Parts &parts);

  /// After a failure: the axes along which the chart is too long, if that is known.
  ChartAxes unresolved{};

private:
  bool is_empty() const { return set.value() == false; }
  bool has_samples();

  /// Where a cut is negative, given what it counts as if it is zero throughout.
  Boolean where_negative(CutOnChart cut, bool if_zero);

  std::optional<std::vector<Slab>> slabs_of(const PlaneRegion &region, bool &is_transposed);

  std::shared_ptr<const Chart> chart;
  TrimmingLimits limits;
  double allowed_error;
  std::optional<ChartSampler> sampler;

  std::vector<CutOnChart> cuts; ///< Those that are crossing or unresolved.
  Boolean set;                  ///< In terms of them.
  PanelList::Parts found;
};

} // namespace ibim::internal
