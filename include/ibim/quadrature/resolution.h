#pragma once

#include <ibim/base/options.h>

#include <optional>

namespace ibim {

/// The function of the distance that averages across the tube.
enum class AveragingKernel {
  kaiser_bessel,
  cosine ///< Kublik and Tsai's: (1 + cos(pi d / eps)) / (2 eps), or K^{1,1} on a curve in 3D.
};

/// Where the Jacobian of the closest point map P comes from.
enum class Jacobian {
  exact,      ///< The curvatures.
  invariants, ///< The trace of P', or the sum of its principal minors, by fourth-order differences.
  central,    ///< The singular values of P', by central differences.
  third_order, ///< The same, by (-2 P[i-1] - 3 P[i] + 6 P[i+1] - P[i+2]) / 6h.
  one_sided,   ///< The same, by one-sided differences towards the side on which P is smoother.
  none         ///< For a curve in 3D: none, but a node at each end that takes away its cap.
};

/// The grid and the tube of an ImplicitSurfaceQuadrature. Start from one of the two functions, and
/// set `spacing` if the grid is given.
struct Resolution {
  /// For integrals of functions that vary no faster than the shape does.
  static Resolution for_integrals(Tolerance tolerance);

  /// For LayerPotentials, and so for the solvers. On densities that vary no faster than the shape
  /// does, the operators' largest error is within about five times the tolerance.
  static Resolution for_layer_potentials(Tolerance tolerance);

  /// One grid for the whole shape, with a node at the lower corner of the geometry's box. If not
  /// set, each component of the shape gets a grid that suits its curvature. Neither is refined
  /// locally.
  std::optional<double> spacing;

  /// Without `spacing`: the cells to a component's least radius of curvature.
  double cells_per_radius = 4.3;

  /// Without `spacing`: whether the tube of a smooth closed component may lie to one side of it,
  /// away from its centres of curvature. The radius above is then that of the tube's middle, and
  /// the grid is coarser.
  bool may_offset_tube = false;

  /// The tube reaches this many cells to each side of the shape.
  double half_width_in_cells = 3;

  /// The share of the grid's band that the averaging kernel takes. The rest is the integrand's.
  /// The rule's error is no less than about exp(-2 pi sharpness half_width_in_cells).
  double sharpness = 0.97;

  /// With `spacing`: the tube's half width as a length, in place of `half_width_in_cells`. It must
  /// not be more than a radius of curvature.
  std::optional<double> half_width;

  AveragingKernel kernel = AveragingKernel::kaiser_bessel;

  /// By default `exact`, or `invariants` for a ClosestPointMap.
  std::optional<Jacobian> jacobian;
};

} // namespace ibim
