#pragma once

#include <ibim/geometry/geometry.h>
#include <ibim/geometry/redistance.h>

namespace ibim {

/// The closest point map x - d grad d of a signed distance d on a grid of squares or cubes. As for
/// a sampled ClosestPointMap, only this grid can be used. A SampledLevelSet has no such limit.
template <int spacedim>
class SampledDistance : public Geometry<spacedim - 1, spacedim> {
public:
  explicit SampledDistance(const Samples<spacedim> &distance,
                           DistanceOrder order = DistanceOrder::high);
};

} // namespace ibim
