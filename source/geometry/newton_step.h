#pragma once

#include "geometry/field.h"

namespace ibim::internal {

/// A batch of closest point problems, part of the way through Newton's method.
struct NewtonBatch {
  Points targets;
  Points iterates;
  Jets jets; ///< At the iterates.

  // The results of a step. The normal is that at the step's end.
  Points steps;
  Column step_lengths; ///< Before the step was cut back to where it can be trusted.
  Points normals;
  Column curvatures;
  Column gaussian_curvatures;
};

/**
 * One Newton step towards the point y with phi(y) = 0 and x = y + d n(y), for the first `n`
 * problems. With W the Hessian over the gradient's length, and subscripts for normal and tangential
 * parts, the step is
 *
 *     s_n = -phi / |grad phi|,   (I + d W_tt) s_t = (x - y)_t - d W_tn s_n.
 *
 * The matrix is shifted where it is not safely positive, so that steps lead to a least distance,
 * and no step is longer than `scale` or than the radius of curvature.
 */
void newton_step(NewtonBatch &batch, unsigned int dim, std::size_t n, double scale);

} // namespace ibim::internal
