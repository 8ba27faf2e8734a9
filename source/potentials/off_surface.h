#pragma once

#include "potentials/layer_sums.h"

namespace ibim::internal {

/// Where a target is, as seen from the shape.
struct Location {
  Vec3 point;
  std::size_t nearest_node;
  /// Whether it is within the tube, where the kernel must be regularised. Only then has it a foot.
  bool is_near;
  Foot foot;
  double distance; ///< Signed, from the foot or else from the nearest node.
};

Location locate(const Rule &rule, const Vec3 &point);

/**
 * The single plus the double layer potential at a target at any distance from a closed shape, as
 * seen from the side of `location.distance`.
 *
 * Outside the tube the plain kernel is as accurate as the rule. Inside, the kernel is regularised
 * for the target's own distance, with a width that falls to zero at the tube's edge.
 *
 * @param local_density The double layer's density at the foot. Far away, any value will do.
 */
double layer_potential(const Rule &rule, const Densities &densities, const Location &location,
                       double local_density);

} // namespace ibim::internal
