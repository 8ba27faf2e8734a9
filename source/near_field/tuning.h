#pragma once

#include <cstddef>

// The tuned numbers of the near field. Those of the single layer's diagonal are part of the design
// for edges, in quadrature/tuning.h.

namespace ibim::internal::tuning {

/// How nodes are gathered into tiles.
namespace tiles {

/// Closest points on one sheet are about a cell apart. A tile is split at a gap of this many cells,
/// and two tiles are neighbours if their boxes are within the second number.
constexpr double widest_gap_in_cells = 2;
constexpr double neighbor_gap_in_cells = 1.5;

/// The least cosine between the normals of neighbours. It is 0 at a square edge, which joins them,
/// and -1 across a narrow gap, which does not.
constexpr double least_neighbor_cosine = -0.3;

/// A tile's curvatures only serve a rough test, so they are the mean over every so many nodes.
constexpr std::size_t curvature_stride = 8;

/// Tiles in one task: fewer where there is more work for each.
constexpr std::size_t converted_per_task = 256;
constexpr std::size_t built_per_task = 64;
constexpr std::size_t summed_per_task = 16;

} // namespace tiles

/// How the tiles near a target are sorted into sheets.
namespace sheets {

/// A basin of the distance is a sheet if the square of the distance rises by the square of this
/// many deltas before it meets another. The kernels fall by exp(-1.5^2), a tenth, over that rise.
constexpr double least_depth_in_deltas = 1.5;

/// A tile whose normal is within 60 degrees of the nearest node's is taken to be on its sheet.
constexpr double same_sheet_cosine = 0.5;

/// The distance has a minimum on a tile only if 1 + d kappa > 0. The quick test asks for d kappa
/// above this, and so leaves out minima that are too shallow to be sheets.
constexpr double least_height_times_curvature = -0.8;

/// The normal varies over a tile, so the target may be off the mean normal by an angle with this
/// square of its sine.
constexpr double normal_spread_square = 0.1;

/// On a surface with edges, two faces count as parallel up to 45 degrees.
constexpr double parallel_cosine = 0.7;

} // namespace sheets

/// The closest points and the corrections of near targets.
namespace interactions {

/// Targets are taken in the Z order of bins this many cells wide, so that those of one batch meet
/// the same tiles.
constexpr double bin_in_cells = 3;
constexpr std::size_t targets_per_batch = 128;

/// Newton's last step, in cells. The error that it leaves is its square, which is rounding.
constexpr double precision = 1e-8;

/// A search has failed if its point is further away than the nearest node by the first of these,
/// or if the target is off its normal by the second. Both are in cells.
constexpr double largest_distance_excess = 1e-4;
constexpr double largest_offset_from_normal = 1e-2;

/// The least cosine between the normals at the start and the end of a search. One that turns
/// further has gone through a thin wall or, on panels, round an edge.
constexpr double least_turn_cosine = -0.5;
constexpr double least_turn_cosine_on_panels = 0.2;

/// Where a node stands for several facets, or the grid does not resolve the shape, a point may be
/// so many cells from a sheet and still lie on it.
constexpr double sheet_roughness = 0.25;

/// On the finest levels, so many roundings of its coordinates count too.
constexpr double roundings = 16;

/// Targets see the same sheets if they are within the first number of deltas of one of them, and
/// the cosine between their normal and its is above the second. Within the third number, none has a
/// sheet that it has not.
constexpr double cluster_radius = 1.5;
constexpr double cluster_cosine = 0.95;
constexpr double widest_cluster_radius = 3;

/// Distances that agree to this many deltas differ only by rounding, and share a correction.
constexpr double same_distance = 1e-13;

/// The corrections that are kept for reuse: enough for the few faces that a tile has in reach.
constexpr std::size_t n_recent_corrections = 4;

/// A gradient loses about a digit to the cancellation between nodes, so single precision must give
/// this share of the accuracy.
constexpr double gradient_rounding_share = 0.1;

} // namespace interactions

} // namespace ibim::internal::tuning
