#pragma once

#include <array>
#include <cstddef>

namespace ibim::internal::tuning {

/// The search for the places that need a finer grid. Lengths are in radii of the feature.
namespace features {

/// No feature is followed below this share of the coordinates' magnitude. A cell is then some
/// thousand times their rounding.
constexpr double least_radius = 1e-11;

/// Nor on a curve below so many times the length that its panels lack, as they do at a cusp.
constexpr double least_radius_in_holes = 30;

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

/// They face each other if it is below this.
constexpr double facing_cosine = -0.5;

/// Of closest points, in radii. Newton's error is its square.
constexpr double precision = 1e-8;

/// Data are probed on a segment of one radius, at so many Chebyshev points for each digit. A pole
/// shows if it is within 0.62 radii. One that shows at a radius and not at half of it is taken to
/// be at the mean of the two distances.
constexpr double probes_per_digit = 2.2;
constexpr double pole_distance = 0.45;

/// The error is about so many times the usual where a gap is the finest feature, and at a target
/// within so many radii of a pole of the data. These are from balls.
constexpr double amplification = 6;
constexpr double near_target_in_radii = 4;

/// A feature is looked for again on a ring of this radius. Probes within a bin of the second size
/// are merged. A probe stops going deeper after so many findings, as it must along a line.
constexpr double probe_ring = 1. / 3;
constexpr double probe_bin = 1. / 6;
constexpr std::size_t most_findings = 10'000;

/// A segment's share of an integral counts so many times, for the other segments of its size.
constexpr double segments_per_scale = 30;

/// A tail below this share of the data is put down to rounding, which does not vanish where they
/// do.
constexpr double least_tail = 1e-13;

/// Up to this many times the tail of the normals, that of the data may come from the shape.
constexpr double normal_tail_factor = 10;

/// A cut is near an extremum if its range on a ring is less than so many times its mean rise. The
/// piece that it makes there is about as large as the last such ring, and its radius is taken for
/// this share of the probe's.
constexpr double range_over_rise = 4;
constexpr double cut_radius = 0.125;

/// From a sample near a wall of the box, so many steps climb towards that wall.
constexpr unsigned int climbing_steps = 25;

/// A target nearer to a corner than this share of the shape's size counts as on it.
constexpr double on_corner = 1e-6;

} // namespace features

/// Levels for a solve on a surface with edges. Their zones stay as they are on the first grid, so
/// that the error stays a series in delta.
namespace edge_levels {

/// The first grid's delta at a feature, in its radii. Levels are taken if that is the second number
/// of times less than elsewhere.
constexpr double delta_per_radius = 0.5;
constexpr double least_ratio = 3;

/// An edge's singularity is weaker than a pole's, so its radius is so many times its distance from
/// a target.
/// That of a seam is stronger.
constexpr double edge_radius = 2;
constexpr double seam_radius = 0.5;

/// Of a zone's balls, in deltas of the coarser level. The step ends so many widths from the radius,
/// which must leave the coarser level a hole.
constexpr double ball_radius = 2.75;
constexpr double step_width = 0.9;
constexpr double cutoff = 2.5;

/// The errors of the sums and of the Gauss points vary from grid to grid in the steps, and would
/// hide the series. So they are made this many times smaller.
constexpr double amplification = 8;

/// A probe that makes more findings than this is following a line.
constexpr std::size_t most_findings = 2000;

/// The surface in a ball is viewed on Gauss points with so many cells to its radius. A plane
/// through the centre has a weight of about one, and less than the second number is none.
constexpr double cells_in_view = 4;
constexpr double least_weight = 0.02;

/// There is an edge if the mean normal is short of one by this, as it is on an edge of 30 degrees.
/// There is a rim if the centroid is the second number of radii to one side.
constexpr double normal_spread = 0.03;
constexpr double rim_offset = 0.08;

/// What shows in a ball, and not in one of half the radius, is about so many radii away.
constexpr double distance_in_view = 0.6;

/// A gap of less than this share of the shape's size is a contact, where panels meet and no charge
/// gathers.
constexpr double least_gap = 1e-6;

/// The search for a narrowest gap steps on if that narrows it to this share. It looks closer if the
/// gap widens all round by the second factor.
constexpr double least_gap_gain = 0.95;
constexpr double least_gap_rise = 1.05;
constexpr unsigned int most_gap_steps = 100;

} // namespace edge_levels

/// The search for peaks of a formula that no node has seen.
namespace peaks {

/// So many nodes of each coarsest grid and of each finer level are samples. Any point of the shape
/// is within the third number of their mean distances of one.
constexpr std::size_t n_samples = 2000;
constexpr std::size_t n_samples_of_level = 100;
constexpr double sample_reach = 2;

/// Climbs start from so many samples, which on one sheet are this share of the shape's size apart.
constexpr std::size_t n_starts = 16;
constexpr double start_distance = 0.125;

/// With one length of step. Along a ridge it would creep on for ever.
constexpr unsigned int most_steps = 8;

/// A peak's width is the radius within which it keeps this share of its height, and no less than
/// the second share of the coordinates' magnitude.
constexpr double flatness = 0.5;
constexpr double least_width = 1e-9;

/// The share of its value by which interval arithmetic may round a constant outwards.
constexpr double rounding = 1e-12;

/// Two tops that are so many widths apart are not of one peak.
constexpr double apart_in_widths = 8;

/// A node within so many widths has seen a peak.
constexpr double seen_in_widths = 2;

} // namespace peaks

/// What is learnt from the nodes of a grid that has left too large an error.
namespace evidence {

/// Nodes are compared in bins of so many cells, and so many bins are taken for each kind of
/// trouble.
constexpr double bin_in_cells = 4;
constexpr std::size_t most_places = 8;

/// They are marked if they have this share of the square of the error, and are a small part of all
/// bins. Their spacing is then divided by the third number.
constexpr double marked_share = 0.7;
constexpr std::size_t least_bins = 25 * most_places;
constexpr double marked_ratio = 4;

/// A suspect is probed with the radii from so many octaves above its spacing to so many below.
constexpr int octaves_above = 3;
constexpr int octaves_below = 12;

/// A seam is looked for between each sample and so many of the nearest.
constexpr std::size_t n_neighbors = 7;

} // namespace evidence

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

/// For the same reason the Gauss points on a smooth surface are designed for so many more digits.
constexpr double extra_panel_digits = 1;

/// A level's kernels do not reach nodes that are this many times finer, deep in its hole.
constexpr double largest_near_ratio = 64;

/// Space is divided between the ranks by about so many nodes of each.
constexpr std::size_t loads_per_rank = 2000;

} // namespace zones

} // namespace ibim::internal::tuning
