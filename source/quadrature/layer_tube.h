#pragma once

/// The tube's half width in cells that gives layer potentials some digits, and the reverse.
namespace ibim::internal::layer_tube {

constexpr double cells_per_digit = 0.42;
constexpr double least_cells = 0.1;

constexpr double half_width(const double digits) {
  return cells_per_digit * digits + least_cells;
}
constexpr double digits(const double half_width) {
  return (half_width - least_cells) / cells_per_digit;
}

} // namespace ibim::internal::layer_tube
