#pragma once

#include "geometry/domain.h"
#include "geometry/faces/charts/chart.h"
#include "geometry/faces/surface_series.h"
#include "geometry/formula/formula_field.h"

namespace ibim::internal {

/// How a function lies to the surface that a chart covers.
struct CutOnChart {
  enum class Kind {
    crossing, ///< It changes sign there.
    negative, ///< It may touch zero.
    positive,
    along,     ///< It is zero throughout, and grows along the surface's normal.
    opposite,  ///< The same, but against the normal.
    unresolved ///< No series fits it.
  };

  /// Whether both are crossing, and one is a multiple of the other: then, whether that is positive.
  std::optional<bool> is_multiple_of(const CutOnChart &other) const;

  Kind kind = Kind::unresolved;
  std::optional<SurfaceSeries> series = {}; ///< If it is crossing, or unresolved but finite.
  std::vector<ChartPoint> contacts = {};    ///< If it keeps its sign: where it touches zero.
};

/// The Chebyshev points of a chart's square, at which functions are sampled.
const std::vector<ChartPoint> &sample_points(bool is_curve);

/// Samples functions at the points that a chart has there.
class ChartSampler {
public:
  /// @param allowed_error A series may be this far off, as a length, even if rounding would allow
  /// better.
  ChartSampler(const Chart &chart, std::vector<ClosestPoint> points, double allowed_error);

  /// None if the surface does not pass over the whole square.
  static std::optional<ChartSampler> on_surface(const Chart &chart, double allowed_error);

  CutOnChart cut(const FormulaField &field) const;

  /// Negative on the wall's near side.
  CutOnChart cut(const Wall &wall) const;

private:
  CutOnChart classify(const std::vector<double> &distances, double along_normal,
                      double rounding) const;

  const Chart &chart;
  std::vector<ClosestPoint> points;
  double allowed_error;
};

} // namespace ibim::internal
