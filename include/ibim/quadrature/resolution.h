#pragma once

#include <ibim/base/options.h>

#include <optional>

namespace ibim {

/// The grid and the tube of an ImplicitSurfaceQuadrature. Start from one of the two functions, and
/// set `spacing` if the grid is given.
struct Resolution {
  /// For integrals of functions that vary no faster than the shape does.
  static Resolution for_integrals(Tolerance tolerance);

  /// For LayerPotentials, and so for the solvers. On densities that vary no faster than the shape
  /// does, the operators' largest error is within about five times the tolerance.
  static Resolution for_layer_potentials(Tolerance tolerance);

  /// One grid for the whole shape, with a node at the lower corner of the geometry's box. If not
  /// set, each component of the shape gets a grid that suits its curvature.
  std::optional<double> spacing;

  /// Without `spacing`: the cells to a component's least radius of curvature.
  double cells_per_radius = 4.3;

  /// The tube reaches this many cells to each side of the shape.
  double half_width_in_cells = 3;

  /// The share of the grid's band that the averaging kernel takes. The rest is the integrand's.
  double sharpness = 0.97;

  /// The Kaiser-Bessel kernel's parameter. The rule's error is no less than about exp(-beta).
  double beta() const;
};

} // namespace ibim
