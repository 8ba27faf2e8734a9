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

/// Rounding leaves about this much of any residual. A stall below the second is put down to
/// rounding.
constexpr double least_residual = 1e-14;
constexpr double rounding_stall = 1e-12;

/// GMRES watches the root mean square of the residual, and the largest entry is what counts.
constexpr double mean_over_largest = 0.3;

/// A cycle on sums of low accuracy gains no more than this.
constexpr double low_accuracy_reduction = 3e-4;

/// After a cycle that gains less than this, the next runs on the full sums.
constexpr double good_reduction = 0.05;

/// Lowering the residual by this much shows most of the error that the start had.
constexpr double revealing_reduction = 0.2;

/// A change in a flux changes the potential by at least this share of the length that scales it.
constexpr double least_flux_sensitivity = 0.25;

// How much a problem amplifies the rule's error. These are from thin shells, and from Robin
// problems near Neumann's.

/// Densities up to this many times the potential need no finer rule.
constexpr double usual_density_ratio = 10;
constexpr double error_per_density = 3;
constexpr double uncancelled_share = 0.02;

} // namespace ibim::internal::tuning
