#pragma once

#include "kernels/kernel.h"
#include "near_field/boundary.h"

namespace ibim::internal {

/// Adds the potential of point sources at some points, of any rank. Many are summed by Ewald's
/// splitting, to about this accuracy: a smooth kernel on lattices, and its difference from the true
/// one over near pairs.
void add_pole_sum(const KernelPointer &kernel, const std::vector<Vec3> &poles,
                  const std::vector<double> &strengths, const std::vector<Vec3> &points,
                  double accuracy, PointPotentials &potentials);

} // namespace ibim::internal
