#pragma once

#include "base/vec3.h"

#include <cstddef>

// The tuned numbers of the layer potentials.

namespace ibim::internal::tuning {

namespace potentials {

/// The accuracy of the sums that GMRES iterates on, from a scan of whole solves. They are used only
/// if the full accuracy is below `least_gain` times this, since otherwise they save little time.
constexpr double low_accuracy = 2e-4;
constexpr double least_gain = 0.15;

/// Each derivative that is taken on the lattices magnifies their error. So the sums are asked for
/// these shares of the accuracy: for gradients at targets, and for a double layer's flux.
constexpr double gradient_share = 0.03;
constexpr double hypersingular_share = 0.01;

/// How often a solve applies a sum, for the choice between a direct and a fast one.
constexpr unsigned int typical_applications = 10;

/// The bound on the residual of Gauss's identity. Beside a speck that is smaller than a cell the
/// sum means nothing, and a larger residual would cancel the identity in a second-kind equation.
constexpr double largest_gauss_residual = 0.25;

/// Panels have no such specks, and at a sharp corner the residual is nearly this.
constexpr double largest_gauss_residual_on_panels = 0.5;

/// A node that serves as a target is on the boundary within this many cells, which is more than
/// the error of any closest point.
constexpr double slack_in_cells = 1e-6;

/// Of the distance to a sheet's nearest node, this share is added to that to the sheet. It decides
/// between sheets that are equally near but for rounding.
constexpr double node_distance_share = 1e-3;

/// What a target holds besides its interaction: its own arrays, and two potentials with gradients.
constexpr std::size_t bytes_per_target = 120;

} // namespace potentials

/// The potential of many point sources.
namespace poles {

/// With fewer poles or points than this, all pairs are summed.
constexpr std::size_t least_for_lattices = 300;

/// The smooth kernel's width, in mean distances of the poles. Some tens are then within its range.
constexpr double delta_in_spacings = 0.35;

/// Its sum is asked for this share of the accuracy of the boundary, since a gradient is taken.
constexpr double accuracy_share = 0.03;
constexpr std::size_t points_per_task = 256;

} // namespace poles

/// The checks on an incident field.
namespace incident {

/// The relative error that rounding may leave in a user's formula or function.
constexpr double rounding = 1e3 * epsilon;

/// A pole is on the boundary if it is within this many times the error of a closest point.
constexpr double pole_slack = 1e3;

/// A function's gradient is compared with central differences at so many nodes. With this step, in
/// cells, their error is far below the share by which the two may differ.
constexpr std::size_t n_gradient_samples = 16;
constexpr double difference_step = 1e-3;
constexpr double largest_gradient_misfit = 1e-2;

} // namespace incident

} // namespace ibim::internal::tuning
