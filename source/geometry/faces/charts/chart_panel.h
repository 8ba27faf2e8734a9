#pragma once

#include "geometry/faces/charts/chart.h"
#include "geometry/faces/trimming/slabs.h"
#include "geometry/panels.h"

namespace ibim::internal {

/// A slab of a chart.
class ChartPanel : public ListedPanel {
public:
  /**
   * @param is_transposed Whether the slab's u is the chart's v.
   * @param least_measure Digits are counted relative to the panel's measure, or to this if that is
   * more. So a tiny panel gets few points.
   */
  ChartPanel(std::shared_ptr<const Chart> chart, Slab slab, bool is_transposed,
             double least_measure);

  void map(const PanelPoint *at, std::size_t n, ClosestPoint *points,
           double *jacobians) const override;
  std::optional<Vec3> normal_at(const Vec3 &point, double tolerance) const override;

  /// The chart's axes along which Gauss points would converge too slowly on it.
  ChartAxes unresolved{};

  /// About the measure that its sides, or a map that is not resolved, may be off by.
  double uncertainty = 0;

private:
  ChartPoint in_chart(const double u, const double v) const {
    return is_transposed ? ChartPoint{v, u} : ChartPoint{u, v};
  }
  void measure_convergence(unsigned int direction, double least_measure);

  std::shared_ptr<const Chart> chart;
  Slab slab;
  bool is_transposed;
};

} // namespace ibim::internal
