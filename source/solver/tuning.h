#pragma once

namespace ibim::internal::tuning {

// The tuned numbers of the linear solver and of the refinement.

// The linear solver.

constexpr unsigned int max_iterations = 400;
constexpr unsigned int iterations_per_cycle = 50;

/// The share of the tolerance that is left to it. For gradients it is less, since a residual varies
/// over some cells and a gradient is measured against the shape's size.
constexpr double solver_share = 0.1;
constexpr double solver_share_for_gradients = 0.01;

/// An extrapolation amplifies what the solver leaves, so in an energy it may leave only this much
/// of its share.
constexpr double energy_share = 0.5;

/// Rounding leaves about this much of any residual. A stall below the second is put down to
/// rounding.
constexpr double least_residual = 1e-14;
constexpr double rounding_stall = 1e-12;

/// GMRES watches the root mean square of the residual, and the largest entry is what counts.
constexpr double mean_over_largest = 0.3;

/// If a mean is what counts, that of GMRES differs from it by little.
constexpr double mean_over_mean = 0.8;

/// No row weighs less than that of a node with this share of a cell, or GMRES would neglect it.
constexpr double least_weight_in_cells = 0.01;

/// A cycle on sums of low accuracy gains no more than this.
constexpr double low_accuracy_reduction = 3e-4;

/// After a cycle that gains less than this, the next runs on the full sums.
constexpr double good_reduction = 0.05;

/// Lowering the residual by this much shows most of the error that the start had.
constexpr double revealing_reduction = 0.2;

/// A change in a flux changes the potential by at least this share of the length that scales it.
constexpr double least_flux_sensitivity = 0.25;

// The estimate.

/// A slower order than this shows a corner, in the shape or in the data.
constexpr double least_smooth_order = 4;

/// There a change that falls faster than with this order is put down to luck.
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

/// In an energy it is this many times that, and in the solution of an equation for a flux this
/// many.
constexpr double energy_amplification = 0.2;
constexpr double flux_amplification = 25;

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
