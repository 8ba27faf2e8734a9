#pragma once

#include "geometry/faces/charts/swept_chart.h"
#include "geometry/formula/formula_field.h"

namespace ibim::internal {

/// A formula whose zero set bounds a face, and a weight that grows with the length of their edge.
struct Adjacent {
  const FormulaField *field;
  double weight;
};

/**
 * The motion that may leave a formula of degree two unchanged, as its coefficients suggest. A plane
 * or a sphere has many. It gets the one that also leaves most of the adjacent formulas unchanged,
 * so that its edges follow the chart's lines.
 *
 * @param bounds Of the part that matters.
 */
std::optional<Motion> motion_of(const FormulaField &field, const Box &bounds,
                                std::vector<Adjacent> adjacent);

/// Slides along `direction`, with heights along `normal`. Both are unit vectors.
Motion sliding_motion(const Vec3 &origin, const Vec3 &direction, const Vec3 &normal);

} // namespace ibim::internal
