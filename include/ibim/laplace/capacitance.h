#pragma once

#include <ibim/laplace/solve_laplace.h>

namespace ibim {

struct Capacitance : Report {
  /// Of all bodies joined, in units of 4 pi eps0 times length: a ball's is its radius.
  double value;
  /// Outside, with the bodies at 1. The estimate is for `value`, not for this.
  LaplaceSolution<3> potential;
};

/// The capacitance of a conductor of this shape, to a relative tolerance.
/// @throws InvalidInput if the shape is open or its inside unbounded.
Capacitance capacitance(const Geometry<2, 3> &geometry, const Options &options = {});

/// The same on a given rule, with no estimate. The tolerance is the linear solver's.
Capacitance capacitance(const ImplicitSurfaceQuadrature<2, 3> &quadrature,
                        const Options &options = {});

} // namespace ibim
