#pragma once

#include <array>
#include <cstddef>

// The tuned numbers of the searches for seeds and closest points. Those that belong to one kind of
// data, such as a mask or a cloud, are at the head of the file that treats it.

namespace ibim::internal::tuning {

namespace domain {

/// A shape touches a wall if it comes within this share of the box: the precision of closest
/// points.
constexpr double slack_share = 1e-12;

/// A box is flat if its width along an axis is below this share of that edge's length.
constexpr double least_width_share = 1e-9;

/// The bound on a coordinate. Volumes, which are cubes of it, then stay finite.
constexpr double largest_coordinate = 1e100;

} // namespace domain

/// The grids on which a function that is a black box is searched for its shape.
namespace seeds {

/// Cells along the box's longest side for a level set: about 260,000 values in either dimension.
/// A thin box still has the least number across it.
constexpr double level_set_cells_2d = 512;
constexpr double level_set_cells_3d = 64;
constexpr double least_cells = 8;
constexpr std::size_t values_per_task = 4096;

/// The same for a closest point map, whose values lead straight to the shape.
constexpr double map_cells_2d = 256;
constexpr double map_cells_3d = 48;

/// Every point is within sqrt(3) / 2 cells of a node, so the nodes this near cover the shape.
constexpr double map_reach_in_cells = 0.87;

/// Of a seed's closest point, in cells. A seed only starts other searches.
constexpr double precision = 1e-6;

} // namespace seeds

/// Newton's method for closest points. Steps are relative to the scale that the caller gives.
namespace newton {

/// The least step that can be asked for: a little above rounding.
constexpr double full_precision = 1e-13;

/// Three or four suffice on a resolved shape. A search that needs more than this many is beyond an
/// edge, where no normal leads to the target.
constexpr unsigned int max_iterations = 20;

/// On a parametric curve each step is cut to the scale, so a search may need more.
constexpr unsigned int max_iterations_on_curves = 30;

/// Below this, a step that is no shorter than the last is the field's noise.
constexpr double noise_level = 1e-5;

/// The floor on the eigenvalues 1 + d kappa of the Hessian, which keeps each step downhill. Nodes
/// beyond 95% of the way to a centre of curvature carry next to no weight.
constexpr double least_eigenvalue = 0.05;

} // namespace newton

/// The derivatives of a function that gives only values.
namespace differences {

/// Central differences with so many points to each side, and a step of the scale over the second
/// number.
struct Stencil {
  unsigned int reach;
  double steps_per_scale;
};

/// These are tried in turn. The first is the cheapest. The second balances truncation against
/// rounding, at about 1e-13, if the function varies no faster than its zero set. The rest are for
/// steep profiles.
constexpr std::array<Stencil, 5> stencils{{{2, 80}, {4, 16}, {4, 64}, {4, 256}, {4, 1024}}};
constexpr int step_bits = 6;

/// Below this the first one's rounding is too large.
constexpr double finest_narrow_precision = 1e-9;

/// The error that they aim at, over the precision of the closest points.
constexpr double error_per_precision = 1e-3;

/// A shorter step is taken only if it gains this factor, which noise does not by luck.
constexpr double least_gain = 4;

/// The search ends once the error grows by more than this factor, as that of noise does. But with
/// more than the second relative error, no step has resolved the profile yet.
constexpr double noise_growth = 2;
constexpr double unresolved_doubt = 0.01;

} // namespace differences

/// For parametric curves.
namespace curves {

/// A curve is closed if its two ends agree to these relative differences. Each derivative is
/// allowed more rounding than the one before.
constexpr double closing_position = 1e-14;
constexpr double closing_velocity = 1e-10;
constexpr double closing_acceleration = 1e-8;

/// The closest points of two neighbouring nodes are on one strand if the arc between them is under
/// this many cells. Inside a bend that arc is 1 / (1 + d kappa) cells.
constexpr double strand_cells = 4;

/// With no box given, one reaches this many times the curve's size beyond it, and so cuts neither
/// the curve nor its continuation past the ends.
constexpr double room_in_sizes = 10;

} // namespace curves

} // namespace ibim::internal::tuning
