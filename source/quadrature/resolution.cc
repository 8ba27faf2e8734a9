#include <ibim/quadrature/resolution.h>

#include "quadrature/layer_tube.h"

#include <algorithm>
#include <cmath>

namespace ibim {
namespace {

/// The digits to design for. Fewer than three save little, and rounding takes the fifteenth.
double digits(const Tolerance tolerance) {
  return std::clamp(-std::log10(tolerance.value()), 3., 14.);
}

} // namespace

Resolution Resolution::for_integrals(const Tolerance tolerance) {
  Resolution resolution;
  resolution.sharpness = 0.97;
  resolution.may_offset_tube = true;
  // The window's error is about exp(-beta) on tori and ellipsoids in random positions.
  resolution.half_width_in_cells = digits(tolerance) * M_LN10 / (2 * M_PI * resolution.sharpness);
  // The tube takes 68% of the radius of curvature. Beyond that the Jacobian is too steep.
  resolution.cells_per_radius = resolution.half_width_in_cells / 0.68;
  return resolution;
}

Resolution Resolution::for_layer_potentials(const Tolerance tolerance) {
  Resolution resolution;
  resolution.sharpness = internal::layer_tube::sharpness;
  // The fewest nodes for a given largest error of Green's identity, in a scan of all parameters on
  // a torus, an ellipsoid and a star.
  resolution.half_width_in_cells = internal::layer_tube::half_width(digits(tolerance));
  resolution.cells_per_radius = 0.64 * std::pow(digits(tolerance), 1.25);
  return resolution;
}

} // namespace ibim
