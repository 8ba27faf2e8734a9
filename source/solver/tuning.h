#pragma once

#include <cstddef>

#include <array>
#include <cstddef>

namespace ibim::internal::tuning {

// The tuned numbers of the linear solver and of the refinement.

// The linear solver.

constexpr unsigned int max_iterations = 400;
constexpr unsigned int iterations_per_cycle = 50;

/// A restart loses what GMRES has learnt of small eigenvalues, so on up to this many nodes a cycle
/// may be longer.
constexpr unsigned int iterations_per_long_cycle = 200;
constexpr std::size_t most_nodes_for_long_cycles = 100'000;

/// The share of the tolerance that the solver's error may take. For gradients it is less, since a
/// residual varies over some cells and a gradient is measured against the shape's size.
constexpr double solver_share = 0.1;
constexpr double solver_share_for_gradients = 0.01;

/// An extrapolation amplifies what the solver leaves, so in an energy it may leave only this much
/// of its share.
constexpr double energy_share = 0.5;

/// Rounding leaves about this much of any residual. A stall below the second is put down to
/// rounding.
constexpr double least_residual = 1e-14;
constexpr double rounding_stall = 1e-12;

/// GMRES watches the root mean square of the residual. If the largest entry is what counts, it aims
/// at this share of the target for that.
constexpr double mean_over_largest = 0.3;

/// If a mean is what counts, it aims at this share, since its own mean has other weights.
constexpr double mean_over_mean = 0.8;

/// No row weighs less than that of a node with this share of a cell, or GMRES would neglect it.
constexpr double least_weight_in_cells = 0.01;

/// A cycle on sums of low accuracy gains no more than this.
constexpr double low_accuracy_reduction = 3e-4;

/// A step that gains less than this is so small that those sums give its effect well enough.
constexpr double small_step_reduction = 3e-3;

/// After a cycle that gains less than this, the next runs on the full sums.
constexpr double good_reduction = 0.05;

/// Lowering the residual by this much shows most of the error that the start had.
constexpr double revealing_reduction = 0.2;

/// A change in a flux changes the potential by at least this share of the length that scales it.
constexpr double least_flux_sensitivity = 0.25;

/// The loop over grids. An accuracy is what a rule is designed for.
namespace refinement {

/// After an estimate of so many times the tolerance, graded grids are considered.
constexpr double far_from_tolerance = 10;

/// Ratios of successive spacings. At a corner the error may be of first order, so only a large step
/// shows much of it. A smoothed cut's error varies slowly until the cut is resolved.
constexpr double slow_ratio = 1.5;
constexpr double least_cut_ratio = 1.3;

/// The order is only a guess, so no step is larger than this.
constexpr double largest_ratio = 2;

/// On a curve the first accuracy is this many times finer. There are too few nodes for errors to
/// average out, and more cost next to nothing.
constexpr double curve_margin = 10;

/// No rule is designed for fewer than three digits. On an under-resolved shape the first is
/// designed for at most five, since a wider tube only adds to the error there.
constexpr double coarsest_accuracy = 1e-3;
constexpr double finest_under_resolved_accuracy = 1e-5;

/// If the first grids do not fit in memory, they are tried again with two digits fewer.
constexpr double retreat_factor = 100;

/// No estimate is below this share of the tolerance, since a change that small may be luck.
constexpr double least_estimate_share = 0.1;

} // namespace refinement

/// When graded grids take over. Pairs are for curves and for surfaces.
namespace grading {

/// A solve on a uniform grid of fewer nodes than this is over before levels would pay. A node of an
/// integral costs the second number of times less.
constexpr std::array<double, 2> few_nodes{8e3, 6e4};
constexpr double integral_factor = 10;

/// More targets than this are taken to be everywhere.
constexpr std::size_t most_targets = 2000;

/// Levels must save this factor in nodes, since their overlaps cost more than that shows.
constexpr double least_gain = 1.5;

/// They take over once they have fewer than so many times the nodes of the next uniform grid, or
/// fewer than the second numbers. Uniform grids then have cost a fraction of what they do.
constexpr double patience = 6;
constexpr std::array<double, 2> cheap_nodes{3e4, 1e5};

/// On a surface with edges they take over at once, if so many times their nodes are affordable.
/// That is four grids.
constexpr double growth_on_edges = 8;

/// The search for features is repeated at most so many times, from what the grids show.
constexpr unsigned int most_lessons = 3;

/// Levels that are so many times finer at such a place take over at once.
constexpr double urgent_ratio = 12;

/// A peak of the data, or a doubt about the panels' measure, is ignored below this share of the
/// error that is allowed. A peak's radius is so many of its widths.
constexpr double least_peak_share = 0.02;
constexpr double peak_radius_in_widths = 2;

/// Data may be smooth across a seam, and are then best left whole. Those that leave this error on
/// the first grids are not.
constexpr double error_of_seams = 1e-3;

/// Each seam doubles the work of making panels.
constexpr std::size_t most_seams = 4;

/// Down to this tolerance, panels take a ridge sooner than levels of so many nodes do.
constexpr double tolerance_of_ridges = 1e-4;
constexpr double nodes_for_ridges = 2e5;

} // namespace grading

/// The refinement of solves. A Strategy says how each is used.
namespace solves {

/// At the order that steps are planned with, this ratio divides the error by three.
constexpr double least_ratio = 1.15;

/// The kernels' error grows with delta over the screening length, as it does with delta over a
/// radius of curvature of about so many such lengths.
constexpr double radius_in_lengths = 2;

/// The relative error of rounding in the sums and the solver.
constexpr double rounding = 3e-14;

/// The first of each pair is some seconds of work, and the second some minutes.
constexpr double patient_nodes_3d = 3e5;
constexpr double max_nodes_3d = 5e6;
constexpr double patient_nodes_2d = 2e4;
constexpr double max_nodes_2d = 2e5;

/// Narrow gaps and thin walls amplify the tube's error, so it may have to be far wider than the
/// tolerance suggests.
constexpr double least_share = 1e-3;

/// A target's slack is the tolerance times the shape's size, but at most times so many sizes of the
/// largest body: the distance between bodies says nothing of their errors.
constexpr double most_bodies_across = 4;

} // namespace solves

/// How much larger the error is on the boundary than far from it. For values to D digits that is
/// growth_per_digit^(D - digits_without_growth), up to largest_of_values. With these numbers two
/// grids suffice on a torus and an ellipsoid at most tolerances.
namespace boundary_error {
constexpr double of_gradients = 30;
constexpr double growth_per_digit = 1.6;
constexpr double digits_without_growth = 3.3;
constexpr double largest_of_values = 15;
} // namespace boundary_error

/// The comparison of two grids' solutions.
namespace changes {

/// They are compared at every so many nodes. Errors vary over some cells, and the tube has several
/// nodes to a cell.
constexpr std::size_t probe_stride = 7;

/// The values at a few targets can agree by luck. So at the first so many, the change is taken for
/// at least this share of what the boundary's change would give if none of it cancelled.
constexpr std::size_t n_watched_targets = 32;
constexpr double uncancelled_share = 0.2;

/// The largest gradient only sets a scale, so this many nodes are enough to find it.
constexpr std::size_t n_gradient_probes = 50;

/// They are measured against the gradient on the levels that are at most four times as fine.
constexpr double least_probed_grading = 0.24;

} // namespace changes

// The estimate.

/// A slower order than this shows a corner, in the shape or in the data.
constexpr double least_smooth_order = 4;

/// At such a corner, a change that falls faster than with this order is put down to luck.
constexpr double fastest_slow_order = 3;

/// On surfaces with edges. The tests' sweep over shapes with known answers bears these out.
namespace series {

/// With a first power nearer to the second, their sum would amplify noise.
constexpr double largest_first_power = 1.5;

constexpr double safety = 1.25;

/// The most that each change is taken to be of the one before.
constexpr double slowest_decay = 0.9;

/// The ratio of two changes may be this far outside the range of the two terms', and still count as
/// regular. Only after two such steps is a result extrapolated.
constexpr double decay_margin = 0.05;

/// An extrapolated result's error is taken for this many times its last change, plus a share of
/// what the extrapolation added.
constexpr double limit_safety = 2;
constexpr double rest_share = 0.005;

/// With only one such change to go by, the error is at least this share of it.
constexpr double first_rest_share = 0.1;

/// The error of the sums is the same on all grids, so no change shows it. In a potential it is
/// about this share of their accuracy.
constexpr double bias_per_accuracy = 0.2;

/// The factors on that error in an energy, and in the solution of an equation for a flux.
constexpr double energy_amplification = 0.4;
constexpr double flux_amplification = 25;

/// While delta passes the thickness of a knife edge, the error stays level over several grids, and
/// no change shows it. On flat spheroids it is at most this many times the spacing over their size.
constexpr double plateau_per_cell = 0.07;

} // namespace series

// How much a problem amplifies the rule's error. These are from thin shells, and from Robin
// problems near Neumann's.

/// Densities up to this many times the potential need no finer rule.
constexpr double usual_density_ratio = 10;
constexpr double error_per_density = 3;
constexpr double uncancelled_share = 0.02;

/// For a single layer, as on parallel plates: charges whose magnitudes would give up to this many
/// times the potential.
constexpr double usual_cancellation = 2;

} // namespace ibim::internal::tuning
