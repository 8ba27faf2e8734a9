#include <ibim/quadrature/resolution.h>

#include "quadrature/layer_design.h"
#include "quadrature/tuning.h"

#include <algorithm>
#include <cmath>

namespace ibim {
using namespace internal;

Resolution Resolution::for_integrals(const Tolerance tolerance) {
  const double digits =
      std::clamp(-std::log10(tolerance.value()), tuning::least_digits, tuning::most_digits);
  Resolution resolution;
  resolution.sharpness = tuning::integrals::sharpness;
  resolution.may_offset_tube = true;
  resolution.half_width_in_cells = digits * M_LN10 / (2 * M_PI * resolution.sharpness);
  resolution.cells_per_radius = resolution.half_width_in_cells / tuning::integrals::share_of_radius;
  return resolution;
}

Resolution Resolution::for_layer_potentials(const Tolerance tolerance) {
  return LayerDesign::for_digits(-std::log10(tolerance.value())).resolution();
}

} // namespace ibim
