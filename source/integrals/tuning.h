#pragma once

// The tuned numbers of the refinement of integrals. A Strategy says how each is used.

namespace ibim::internal::tuning::integration {

/// The error falls exponentially, so a grid that is only a tenth finer shows most of it. The safety
/// factor allows for the part that both grids have in common.
constexpr double least_ratio = 1.1;
constexpr double safety = 2;

/// Over a whole shape the window's errors mostly cancel. A peak lies on a patch that is nearly
/// flat, and if that is along the grid they add up to this many times more.
constexpr double amplification_on_levels = 10;

/// The relative error of rounding in the weights and their sum.
constexpr double rounding = 4e-15;

/// The first of each pair is under a second of work, and the second some seconds. A curve's nodes
/// cost more each.
constexpr double patient_nodes_on_surfaces = 1e6;
constexpr double max_nodes_on_surfaces = 2e7;
constexpr double patient_nodes_on_curves = 1e5;
constexpr double max_nodes_on_curves = 3e6;

/// An integrand's variance is taken for at least this share of the square of the shape's size, so
/// that the moments of one that is seen at a single node stay finite.
constexpr double least_variance = 1e-3;

/// A change in the volume is relative to area times size over this: the volume of a ball or a cube.
constexpr double area_times_size_per_volume = 6;

} // namespace ibim::internal::tuning::integration
