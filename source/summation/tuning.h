#pragma once

#include <cmath>
#include <cstddef>

// The tuned numbers of the sums.

namespace ibim::internal::tuning {

/// The window and the lattices of the multilevel sum, for D digits. fits/window.cc measures them.
namespace lattices {

/// The range of D. Rounding takes the fifteenth digit.
constexpr double least_digits = 1;
constexpr double most_digits = 14;

/// The window is width_per_digit D + width_offset points wide, rounded up.
constexpr double width_per_digit = 1.18;
constexpr double width_offset = 0.9;

/// The highest frequency, in radians per step, that the window carries to its full accuracy. The
/// oversampling is pi over this. A higher one allows a coarser lattice but needs a wider window.
constexpr double window_band = 0.56 * M_PI;

/// The frequency at which the kernel's band ends on the finest lattice. It may exceed the window's,
/// since the kernel's transform is already small there and needs few correct digits.
constexpr double finest_band = 0.8 * M_PI;

/// The relative error that single precision leaves in the values on one level.
constexpr double single_precision_error = 1e-6;

/// With dipoles it doubles with each level, but at most so often.
constexpr int most_doublings_in_values = 6;

/// A wider window than this is chosen for more digits than single precision has.
constexpr unsigned int widest_single_precision_window = 8;

} // namespace lattices

/// The Chebyshev series that stands for the kernel within its range.
namespace direct_sum {

/// The most terms that are computed. The accuracy decides how many are kept.
constexpr unsigned int most_terms = 64;

/// A term is dropped if it is below this share of the accuracy, relative to the kernel at the end
/// of its range, or below the rounding of the kernel's peak.
constexpr double truncation_share = 0.1;
constexpr double peak_rounding = 1e-16;

/// Enough pairs for a task to outweigh the cost of starting it.
constexpr std::size_t targets_per_task = 128;

} // namespace direct_sum

/// A model of the time of each sum on one core, from the benchmarks. It only chooses between them.
namespace sum_costs {

/// Nanoseconds of the direct sum for a pair of points. In 2D the kernel is a logarithm.
constexpr double per_pair_3d = 1.2;
constexpr double per_pair_2d = 2.5;

/// What a pair within the kernel's range adds to that, and how many a target has at the most.
constexpr double per_near_pair = 4;
constexpr double near_pairs_3d = 6000;
constexpr double near_pairs_2d = 200;

/// The multilevel sum takes fixed_seconds, and for each application
/// seconds_per_point D^(dim - 1) (source_weight n_sources + n_targets + overhead_points).
/// A source counts for more than a target because it also pays for the boxes.
constexpr double fixed_seconds = 1e-3;
constexpr double seconds_per_point = 2e-8;
constexpr double source_weight = 2;
constexpr double overhead_points_3d = 3000;
constexpr double overhead_points_2d = 500;

/// If the multilevel sum does not fit in memory, a direct sum of up to this many seconds replaces
/// it. Beyond that it is more use to say that memory is short.
constexpr double longest_direct_sum = 5;

/// On several ranks the direct sum copies all targets to each rank, so it takes at most this many.
constexpr double most_gathered_targets = 1e5;

} // namespace sum_costs

} // namespace ibim::internal::tuning
