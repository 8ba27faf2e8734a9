#pragma once

namespace ibim::internal::tuning {

// The tuned numbers of the quadrature that several files use, or that a program in fits/ has found.

/// The digits that a rule is designed for. Fewer save little, and rounding takes the fifteenth.
constexpr double least_digits = 3;
constexpr double most_digits = 14;

/// For integrals. The rule's error is about exp(-2 pi sharpness w) for a tube of w cells to each
/// side.
namespace integrals {
constexpr double sharpness = 0.97;
/// The tube takes this share of the radius of curvature. Beyond that the Jacobian is too steep.
constexpr double share_of_radius = 0.68;
} // namespace integrals

/// For layer potentials to D digits.
namespace layers {
/// w = half_width_per_digit D + least_half_width
constexpr double half_width_per_digit = 0.42;
constexpr double least_half_width = 0.1;
/// Cells to the least radius of curvature = factor D^exponent
constexpr double cells_per_radius_factor = 0.64;
constexpr double cells_per_radius_exponent = 1.25;
/// (delta / h)^2 = D - delta_offset
constexpr double delta_offset = 0.8;
/// m = terms_per_digit D - terms_offset, rounded down
constexpr double terms_per_digit = 1.07;
constexpr double terms_offset = 0.2;
constexpr unsigned int most_terms = 10;
/// Gauss points on a panel are designed for this many digits fewer. Their bound is that
/// pessimistic.
constexpr double panel_margin = 0.5;
} // namespace layers

/// For layer potentials on a surface with edges or rims. Their error is a low power of delta, and
/// more terms would only widen the kernel.
namespace edges {
constexpr unsigned int n_terms = 2;

/// Beside an edge the density varies as fast as the kernel, so their product needs more Gauss
/// points.
constexpr double extra_digits_per_digit = 0.6;

/// Of the single layer's diagonal. With these the leading error at an edge of any angle, and at a
/// rim, is near zero.
constexpr double gamma = 0.075;
constexpr double rim_share = 0.75;
constexpr double foil_rim_share = 1.88;

/// The first grid's delta, over the root of the whole area and at most over that of a component's.
constexpr double first_delta = 0.06;
constexpr double first_delta_of_component = 0.15;
} // namespace edges

/// Of the coarsest grid's spacing to that of another component.
constexpr double largest_grid_ratio = 1e4;

/// Integrals on panels take one more Gauss point along each side on each of so many grids.
constexpr unsigned int most_extra_points = 6;

} // namespace ibim::internal::tuning
