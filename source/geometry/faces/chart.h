#pragma once

#include "geometry/faces/slabs.h"
#include "geometry/field.h"
#include "geometry/panels.h"

namespace ibim::internal {

/// Coordinates on a piece of a field's zero set. The point (u, v) is the closest point to
/// `center + u axes[0] + v axes[1]`, in a tangent plane. On a curve the first axis is zero.
struct Chart {
  /// Maps `n <= batch_size` points of the square, and gives the measure of a unit of it at each.
  /// That is the Jacobian of Kublik and Tsai, times the cosine between the two normals.
  /// @returns whether all have a closest point, and the chart does not fold there.
  bool map(const std::array<double, 2> *at, std::size_t n, ClosestPoint *points,
           double *jacobians) const;

  /// The u and v of a point of the zero set with this normal.
  std::array<double, 2> coordinates(const Vec3 &point, const Vec3 &normal) const;

  bool is_curve() const { return field->dim == 2; }
  double half_side() const { return max_norm(std::array{norm(axes[0]), norm(axes[1])}); }

  std::shared_ptr<const Field> field;
  ClosestPoint center;
  std::array<Vec3, 2> axes;
  double digits_per_degree = infinity; ///< As in a Panel, for the whole square.
};

/// A slab of a chart.
class ChartPanel : public ListedPanel {
public:
  ChartPanel(std::shared_ptr<const Chart> chart, Slab slab);

  void map(const PanelPoint *at, std::size_t n, ClosestPoint *points,
           double *jacobians) const override;
  std::optional<Vec3> normal_at(const Vec3 &point, double tolerance) const override;

  /// About the measure that its sides may be off by.
  double uncertainty() const;

private:
  std::shared_ptr<const Chart> chart;
  Slab slab;
};

} // namespace ibim::internal
