#pragma once

#include <ibim/quadrature/resolution.h>

#include "quadrature/tuning.h"

namespace ibim::internal {

/// The digits that a tube's window gives an integral.
double window_digits(const Resolution &resolution);

/// The grid, the tube and the regularisation that give layer potentials some digits.
struct LayerDesign {
  /// With the fewest nodes for a given largest error of Green's identity.
  static LayerDesign for_digits(double digits);

  /// The one whose tube is that of `resolution`, for a surface with edges or for any other shape.
  static LayerDesign of(const Resolution &resolution, bool has_edges);

  /// Whether a rule of this resolution may carry layer potentials.
  static bool suits(const Resolution &resolution) {
    return resolution.sharpness <= tuning::layers::sharpness &&
           (!resolution.may_offset_tube || resolution.spacing);
  }

  Resolution resolution() const;

  double accuracy = 0;
  double half_width_in_cells = 0;
  double cells_per_radius = 0;
  double delta_in_cells = 0;
  unsigned int n_terms = 0;
  double panel_digits = 0; ///< What Gauss points are designed for.
};

} // namespace ibim::internal
