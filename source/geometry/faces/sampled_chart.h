#pragma once

#include "geometry/faces/chart.h"
#include "geometry/faces/panel_list.h"

namespace ibim::internal {

/// How a function lies to the zero set that a chart covers.
struct CutOnChart {
  enum class Kind {
    crossing, ///< It changes sign there.
    negative, ///< It may touch zero.
    positive,
    along,     ///< It is zero throughout, and grows towards the same side as the chart's field.
    opposite,  ///< The same, but towards the other side.
    unresolved ///< No series fits it.
  };

  Kind kind;
  std::optional<SurfaceSeries> series; ///< If it is crossing.
  std::optional<Vec3> contact;         ///< If it touches zero: a point where it does.
};

/// A chart with its points at the Chebyshev points of the square, where functions are sampled.
class SampledChart {
public:
  /// None if the chart folds, or no series fits it.
  static std::optional<SampledChart> of(Chart chart);

  CutOnChart cut(const Field &field) const;

  /// Negative on the wall's near side.
  CutOnChart cut(const Wall &wall) const;

  /// Adds the panels that make up a region of the square. Returns whether it could.
  bool add_panels(const PlaneRegion &region, PanelList::Parts &parts) const;

  Box bounds;

private:
  SampledChart() = default;
  CutOnChart classify(const std::vector<double> &distances, double along_normal) const;
  Vec3 point_at(const std::array<double, 2> &at) const;

  std::shared_ptr<const Chart> chart;
  std::vector<std::array<double, 2>> samples;
  std::vector<ClosestPoint> points;
  double noise = 0; ///< Of a length, by rounding.
};

} // namespace ibim::internal
