#pragma once

/// The tube that gives layer potentials some digits.
namespace ibim::internal::layer_tube {

/// Less than for integrals, to leave room in the grid's band for the layer potentials' kernels.
constexpr double sharpness = 0.9;

constexpr double cells_per_digit = 0.42;
constexpr double least_cells = 0.1;

constexpr double half_width(const double digits) {
  return cells_per_digit * digits + least_cells;
}
constexpr double digits(const double half_width) {
  return (half_width - least_cells) / cells_per_digit;
}

} // namespace ibim::internal::layer_tube
