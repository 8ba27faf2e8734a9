#pragma once

#include "potentials/contacts.h"

namespace ibim::internal {

/**
 * Adds to LayerSums what they lack near a sheet: each contact's DepthCorrection, summed over the
 * sheet's nodes in reach. Nothing is stored for a pair of points.
 *
 * @param densities At the nodes of the vicinity.
 * @param offsets If not empty, a number for each target that is subtracted from the double layer's
 * density.
 * @param accuracy If it is coarser than the boundary's, the reach is shorter.
 */
void add_near_field(const Vicinity &vicinity, const Contacts &contacts,
                    const std::vector<Vec3> &targets, const Densities &densities,
                    const std::vector<double> &offsets, double accuracy,
                    PointPotentials &potentials);

/// Carries smooth functions from the nodes of a boundary to those of another for the same shape,
/// to the order of the kernels. A node with no sheet near it gets zero.
class Interpolation {
public:
  /// Both must outlive it.
  Interpolation(const Boundary &source, const Boundary &to, bool has_close_sheets);

  std::vector<double> operator()(const std::vector<double> &own) const;

private:
  Vicinity from;
  const Boundary &to;
  Contacts contacts;
};

} // namespace ibim::internal
