#include "quadrature/layer_design.h"

#include "quadrature/tuning.h"

#include <algorithm>
#include <cmath>

namespace ibim::internal {

double window_digits(const Resolution &resolution) {
  return 2 * M_PI * resolution.sharpness * resolution.half_width_in_cells / M_LN10;
}

LayerDesign LayerDesign::for_digits(double digits) {
  using namespace tuning::layers;
  digits = std::clamp(digits, tuning::least_digits, tuning::most_digits);
  LayerDesign design;
  design.accuracy = std::pow(10, -digits);
  design.half_width_in_cells = half_width_per_digit * digits + least_half_width;
  design.cells_per_radius = cells_per_radius_factor * std::pow(digits, cells_per_radius_exponent);
  design.delta_in_cells = std::sqrt(digits - delta_offset);
  design.n_terms =
      std::min(static_cast<unsigned int>(terms_per_digit * digits - terms_offset), most_terms);
  design.panel_digits = digits - panel_margin;
  return design;
}

LayerDesign LayerDesign::of(const Resolution &resolution, const bool has_edges) {
  using namespace tuning::layers;
  const double digits =
      std::clamp((resolution.half_width_in_cells - least_half_width) / half_width_per_digit,
                 tuning::least_digits, tuning::most_digits);
  LayerDesign design = for_digits(digits);
  if (has_edges) {
    design.n_terms = tuning::edges::n_terms;
    design.panel_digits += tuning::edges::extra_digits +
                           tuning::edges::extra_digits_per_digit * (digits - tuning::least_digits);
  }
  return design;
}

Resolution LayerDesign::resolution() const {
  Resolution result;
  result.sharpness = tuning::layers::sharpness;
  result.half_width_in_cells = half_width_in_cells;
  result.cells_per_radius = cells_per_radius;
  return result;
}

} // namespace ibim::internal
