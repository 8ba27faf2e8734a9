#pragma once

#include <array>
#include <cstddef>

namespace ibim::internal::tuning {

/// The search for the places that need a finer grid. Lengths are in radii of the feature.
namespace features {

/// No feature is followed below this share of the coordinates' magnitude. A cell is then some
/// thousand times their rounding.
constexpr double least_radius = 1e-11;

/// A search gives up at this many samples. They take some tenths of a second.
constexpr std::size_t most_samples = 60'000;

/// The march steps this far, and drops a point that has a sample within the second distance.
constexpr double step = 0.5;
constexpr double covered = 0.35;

/// From one sample to the next, the radius grows by at most this factor.
constexpr double growth = 1.4;

/// A step is smooth if the normal turns by at most so many times what the curvatures at its ends
/// explain, plus the second angle.
constexpr double turn_margin = 1.5;
constexpr double free_turn = 0.02;

/// Two samples may be on one sheet if the cosine between their normals is above this.
constexpr double same_sheet_cosine = 0.8;

/// Of closest points, in radii. Newton's error is its square.
constexpr double precision = 1e-8;

/// Data are probed on a segment of one radius, at so many Chebyshev points for each digit. A pole
/// shows if it is within 0.62 radii. One that shows at a radius and not at half of it is taken to
/// be at the mean of the two distances.
constexpr double probes_per_digit = 2.2;
constexpr double pole_distance = 0.45;

/// A feature is looked for again on a ring of this radius. Probes within a bin of the second size
/// are merged. A probe stops going deeper after so many findings, as it must along a line.
constexpr double probe_ring = 1. / 3;
constexpr double probe_bin = 1. / 6;
constexpr std::size_t most_findings = 10'000;

/// A segment's share of an integral counts so many times, for the other segments of its size.
constexpr double segments_per_scale = 30;

/// From a sample near a wall of the box, so many steps climb towards that wall.
constexpr unsigned int climbing_steps = 25;

/// A target nearer to a corner than this share of the shape's size counts as on it.
constexpr double on_corner = 1e-6;

} // namespace features

/// The zones of the levels. Lengths are in cells of the coarser level, and D is the digits that are
/// wanted there. See `ibim_fits levels`.
namespace zones {

/// The width of a step is at least width_per_digit D, for the tube. For the kernels it is at least
/// width_in_deltas_per_digit D deltas, and never less than least_width_in_deltas.
constexpr double width_per_digit = 0.38;
constexpr double width_in_deltas_per_digit = 0.185;
constexpr double least_width_in_deltas = 0.77;

/// The errors that a step causes alternate in sign, and in an energy they mostly cancel. Its steps
/// are designed for so many digits fewer.
constexpr double energy_relief = 1.3;

/// A kernel's tail is that of a Gaussian of so many deltas.
constexpr double tail_in_deltas = 1.1;

/// That power lacks an algebraic factor, and the errors of several levels add up. A radius allows
/// for the exponential of this.
constexpr double error_margin = 3;

/// A step ends where it is within the accuracy of 0 or 1. Its factor 1 / (2 sqrt(pi) t) takes about
/// this much from the exponent that that needs.
constexpr double cutoff_offset = 1;

/// A spot that counts for less may have cells larger by up to this factor. Beyond that, the tube
/// would reach its centre of curvature.
constexpr double most_relief = 1.25;

/// No ball has a radius of fewer widths. Smaller ones would crowd, and steepen the step.
constexpr double least_radius_in_widths = 2;

/// Balls are chosen in passes. Each takes those whose centres have less than this share of the
/// exponent that they ask for.
constexpr std::array<double, 4> cover_shares{1e-6, 0.25, 0.6, 0.85};

/// A level's error is spread over about this many cells, from which a target sees it.
constexpr double error_size = 10;

/// A spot gets a finer level only if it asks for less than this share of the spacing.
constexpr double spacing_slack = 0.85;

/// A sheet of another level needs no correction if its weight under the kernel's tail is below so
/// many times that level's accuracy. The terms of a correction mostly cancel there.
constexpr double negligible_weight = 100;

/// Across a gap g the potential is g / delta of each sheet's correction. Levels resolve gaps of a
/// thirtieth of a delta, so corrections between sheets are made to this share of the accuracy.
constexpr double gap_share = 0.03;

/// A level's kernels do not reach nodes that are this many times finer, deep in its hole.
constexpr double largest_near_ratio = 64;

/// Space is divided between the ranks by about so many nodes of each.
constexpr std::size_t loads_per_rank = 2000;

} // namespace zones

} // namespace ibim::internal::tuning
