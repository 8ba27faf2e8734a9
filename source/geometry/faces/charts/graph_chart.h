#pragma once

#include "geometry/faces/charts/chart.h"
#include "geometry/formula/formula_field.h"

#include <memory>

namespace ibim::internal {

/**
 * A formula's zero set in a box, as the graph of a height over one side of the box. This is the
 * dimension reduction of Saye (2015). The graph is in the box where the formula has opposite signs
 * on the two sides across the height, which are called its lids.
 */
class GraphChart : public Chart {
public:
  /// Null unless interval arithmetic proves that the formula rises or falls steeply along some
  /// axis.
  static std::shared_ptr<const GraphChart> of(const std::shared_ptr<const FormulaField> &field,
                                              const Box &box);

  GraphChart(std::shared_ptr<const FormulaField> field, const Box &box, unsigned int height_axis,
             const Interval &slope);

  bool map(const ChartPoint *at, std::size_t n, ClosestPoint *points,
           double *jacobians) const override;
  std::optional<Location> locate(const Vec3 &point, double tolerance) const override;

  /// The point of a lid. The graph is in the box where the formula is negative on the inner lid,
  /// and positive on the outer.
  Vec3 on_lid(const ChartPoint &at, bool is_outer) const;

  /// A part of the box, without most of the heights at which the graph is not.
  Box flattened(Box part) const;

  const unsigned int height_axis;
  const std::array<unsigned int, 2> axes; ///< Those of u and v.

private:
  bool is_monotone_in(const Box &part) const;
  bool find_heights(Points &points, std::size_t n) const;

  std::shared_ptr<const FormulaField> field;
  Box box;
  double sign; ///< Of the formula's slope along the height.
  Box reach;   ///< Taller than the box, as far as the formula is known to be monotone.
};

} // namespace ibim::internal
