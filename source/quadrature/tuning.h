#pragma once

#include <array>
#include <cstddef>

// The tuned numbers of the quadrature.

namespace ibim::internal::tuning {

/// The digits that a rule is designed for. Fewer save little, and rounding takes the fifteenth.
constexpr double least_digits = 3;
constexpr double most_digits = 14;

/// For integrals. The rule's error is about exp(-2 pi sharpness w) for a tube of w cells to each
/// side. fits/tube.cc measures both numbers.
namespace integrals {
constexpr double sharpness = 0.97;
/// The tube takes this share of the radius of curvature. Beyond that the Jacobian is too steep.
constexpr double share_of_radius = 0.68;
/// The tube's middle is at most this many radii from the shape. Further out an ellipsoid gains
/// little, and an integrand that needs a fine grid pays for the larger tube.
constexpr double largest_offset = 3;
} // namespace integrals

/// For layer potentials to D digits.
namespace layers {
/// Less than for integrals, to leave room in the grid's band for the kernels. See fits/tube.cc for
/// this and the next four.
constexpr double sharpness = 0.9;
/// w = half_width_per_digit D + least_half_width
constexpr double half_width_per_digit = 0.42;
constexpr double least_half_width = 0.1;
/// Cells to the least radius of curvature = factor D^exponent
constexpr double cells_per_radius_factor = 0.64;
constexpr double cells_per_radius_exponent = 1.25;
/// (delta / h)^2 = D - delta_offset. See fits/regularization.cc for this and for m.
constexpr double delta_offset = 0.8;
/// m = terms_per_digit D - terms_offset, rounded down
constexpr double terms_per_digit = 1.07;
constexpr double terms_offset = 0.2;
constexpr unsigned int most_terms = 10;
/// Gauss points on a panel are designed for this many digits fewer, since the bound on their error
/// is pessimistic.
constexpr double panel_margin = 0.5;
} // namespace layers

/// For layer potentials on a surface with edges or rims. Their error is a low power of delta, and
/// more terms would only widen the kernel.
namespace edges {
constexpr unsigned int n_terms = 2;

/// Beside an edge the density varies as fast as the kernel, so their product needs Gauss points for
/// more digits: so many at the least, and so many for each digit beyond three. With fewer, their
/// error on a cube's faces hides the series in delta.
constexpr double extra_digits = 1;
constexpr double extra_digits_per_digit = 0.4;

/// Of the single layer's diagonal. With these the leading error at an edge of any angle, and at a
/// rim, is near zero. fits/diagonal.cc measures them.
constexpr double gamma = 0.075;
constexpr double rim_share = 0.75;
constexpr double foil_rim_share = 1.88;

/// The first grid's delta is this share of the square root of the whole area, and at most the
/// second share of the square root of a component's area.
constexpr double first_delta = 0.06;
constexpr double first_delta_of_component = 0.15;
} // namespace edges

/// The survey, which measures components on tubes of one cell to each side.
namespace surveys {

/// Such a tube resolves a component if curvature times spacing stays under this.
constexpr double resolved_curvature = 0.6;

/// A component is under-resolved if this many nodes do not resolve it. Finer grids are then left to
/// the refinement, which knows how much accuracy is wanted.
constexpr std::size_t nodes_on_surfaces = 20'000;
constexpr std::size_t nodes_on_curves_3d = 100'000;
constexpr std::size_t nodes_on_curves_2d = 3'000;

/// A component stops growing at this many times its budget. Seeds that are too sharp for the grid
/// may be specks of their own, and are pursued until more than so many levels have stopped so.
constexpr std::size_t overflow_budgets = 3;
constexpr unsigned int most_overflows = 2;

/// A surface of random orientation crosses this many cells, or edges, per cell's worth of area.
constexpr double seeds_per_cell = 1.5;

/// The first level aims at this share of resolved_curvature, in case the seeds miss the sharpest
/// bend, and at so many cells across. But it has at most one cell of the shape for so many nodes of
/// the budget, which leaves room for a finer level.
constexpr double first_curvature_share = 0.7;
constexpr double least_cells_across = 8;
constexpr double first_budget_per_cell = 8;

/// The same for the first grid of features that no level could follow.
constexpr double stray_budget_per_cell = 4;

/// No level is finer than this share of a seed's size or radius of curvature, nor than so many
/// times the rounding of its coordinates.
constexpr double finest_share_of_seed = 1e-3;
constexpr double finest_in_roundings = 1e3;

/// Of closest points, in cells. Measures are wanted to a few per cent only.
constexpr double precision = 1e-3;

/// A component's radius is taken for at most its size over these. A smoothed cut is a dozen cells
/// wide, and a closest point map does not tell its curvatures, so both need more cells.
constexpr double radii_across = 2;
constexpr double radii_across_if_cut = 6;
constexpr double radii_across_without_curvature = 16;

/// A cut component is gridded for this share of its radius, because its tube is wider in cells.
constexpr double radius_share_if_cut = 0.8;

/// Components share a grid by octaves of their radius. These start at this share of the box, which
/// is not a round number, so that round radii do not fall on the border between two.
constexpr double octave_origin = 0.77;

} // namespace surveys

/// The growth of a tube. Lengths are in cells.
namespace tube {

/// A neighbour is tried if a tangent plane puts it this far beyond the tube, or less. That covers
/// the plane's error for the nearest of the neighbours that lead to a node.
constexpr double margin = 0.15;

/// At the centre of a ball every point is closest. No grid node is taken more often than this.
constexpr unsigned int max_sheets_per_cell = 6;

/// Room is reserved for this many times the expected nodes, since some candidates are discarded.
constexpr double reserve_factor = 1.2;

/// A node continues a neighbour's sheet if their normals are within 45 degrees, and its distance is
/// within this of what the neighbour's tangent plane predicts.
constexpr double same_sheet_cosine = 0.7;
constexpr double same_sheet_distance = 0.4;

/// Two closest points are on one smooth sheet if their chord times the sum of their normals is
/// below this. On such a sheet that product is of third order in the chord.
constexpr double largest_chord_height = 0.05;

/// Two searches from one node found the same point if they agree to this, with normals within 25
/// degrees.
constexpr double twin_distance = 0.01;
constexpr double twin_cosine = 0.9;

/// A search has failed if the square of its node's distance from the normal is above this.
constexpr double largest_offset_square = 0.01;

/// A failed search is a gap in the rule only within this share of the half width. Further out the
/// window is small, and nodes may pass a centre of curvature without harm.
constexpr double core_share = 0.8;

/// A closest point this far beyond the domain is from a search that ran away, as one may at a cusp.
constexpr double runaway_distance = 10;

/// Newton's last step may be this many times the window's error. The point and the normal have its
/// square as their error, and only the curvature is off by the step itself. The weights' relative
/// error is then about a thirtieth of the step. Whatever the window, it is at most the second.
constexpr double precision_per_error = 30;
constexpr double coarsest_precision = 1e-4;

/// Near a centre of curvature the Jacobian has no bound. On a resolved shape it stays under this.
constexpr double largest_jacobian = 100;

/// A sharper window than this would gain nothing in double precision.
constexpr double largest_beta = 45;

/// Sizes are rounded to octaves after this factor, so that round ratios are not on a border.
constexpr double octave_shift = 1.23;

} // namespace tube

/// Cuts by a condition, by the box or by a curve's range.
namespace cuts {

/// A smoothed cut takes some of the grid's band along the shape, and at a slant that adds to what
/// the window takes across it. So there the same window is spread over this many times the cells.
constexpr double widening = 1.2;

/// The step's beta exceeds the window's by this, since an error at a cut does not average out over
/// the shape. It is kept within the range from three digits to rounding.
constexpr double beta_margin = 2;
constexpr double least_beta = 7;
constexpr double most_beta = 34;

/// The step has n = beta / beta_per_term terms, rounded up.
constexpr double beta_per_term = 4;

/// In units of its width, the step's spectrum is exp(-k^2 / 4) times a polynomial of n terms. It
/// has fallen to exp(-beta) at k^2 / 4 = beta + spectrum_per_term n - spectrum_offset. The grid's
/// frequency is band_margin times that k.
constexpr double spectrum_per_term = 2.3;
constexpr double spectrum_offset = 2;
constexpr double band_margin = 1.1;

/// The step is within exp(-beta) of 0 or 1 beyond t^2 = beta + reach_per_term n.
constexpr double reach_per_term = 1.7;

/// Two steps that agree to this at all nodes are one cut that was given twice. So many are kept for
/// that comparison, which is enough for the walls and two conditions.
constexpr double same_step = 1e-10;
constexpr std::size_t max_factors = 8;

/// A node is at a cut if the step leaves it less than this share of its weight.
constexpr double share_at_cut = 0.9;

/// The climb that tells whether a shape crosses a cut between the nodes. Its stride doubles after a
/// gain, and after a loss shrinks by more, so that it closes in on a summit.
constexpr unsigned int most_climbing_steps = 40;
constexpr double stride_after_loss = 0.25;
constexpr double climbing_precision = 1e-9;

/// Closest points are never more than a cell or so apart, so the bins of this many cells that hold
/// them touch. Points in bins that touch are within 2 sqrt(3) bins, which is rounded up.
constexpr double bin_size = 1.5;
constexpr double reach_in_bins = 4;

} // namespace cuts

/// Gauss points on panels.
namespace panels {

/// The wave number, in radians per cell, at which what a rule integrates has fallen to its
/// accuracy. That is the bandwidth of the regularised kernels. Up to half of it the spectrum is
/// taken to be flat, and the error is checked at these shares of it.
constexpr double bandwidth_in_cells = 4.2;
constexpr std::array<double, 5> checked_shares{0.5, 0.6, 0.7, 0.8, 0.9};

/// The length for which so many points suffice is bisected to this share of it.
constexpr double length_precision = 1e-3;

/// A part of a panel is halved if it would need more points than this along a side. More points are
/// hardly more efficient, and crowd at the sides.
constexpr unsigned int most_points_per_side = 20;

/// A curved part may bulge beyond the box of nine of its points by this share of that box.
constexpr double bulge_share = 0.25;

/// A panel is narrow if it is less than this many cells wide.
constexpr double narrow_width_in_cells = 0.5;

/// The nodes of narrow panels are merged in bins of this many cells, or half a delta, if the cosine
/// between their normals is above the second. They are then about as dense as on a large panel.
constexpr double bin_in_cells = 0.75;
constexpr double least_merged_cosine = 0.8;

/// Samples for the division between ranks lie on a grid with this many cells across a surface.
constexpr double sample_cells = 24;

/// The largest ratio of the coarsest grid's spacing to that of another component.
constexpr double largest_grid_ratio = 1e4;

/// Integrals take one more Gauss point along each side on each of so many grids.
constexpr unsigned int most_extra_points = 6;

} // namespace panels

} // namespace ibim::internal::tuning
