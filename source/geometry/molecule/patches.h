#pragma once

#include "geometry/molecule/sphere_region.h"
#include "geometry/panels.h"

namespace ibim::internal {

/// A smooth part of a molecular surface, which a probe touches from some of its places.
class SurfacePatch {
public:
  SurfacePatch() = default;
  SurfacePatch(const SurfacePatch &) = delete;
  SurfacePatch &operator=(const SurfacePatch &) = delete;
  virtual ~SurfacePatch() = default;

  /// None if that would be beyond its border.
  virtual std::optional<ClosestPoint> closest_point(const Vec3 &target) const = 0;

  /// Whether the probe covers a point from one of those places.
  virtual bool is_in_solvent(const Vec3 &point) const = 0;

  std::vector<std::unique_ptr<Panel>> panels;
};

struct AtomBall {
  Vec3 center;
  double radius;
};

/// The surface that a probe leaves free as it rolls over some balls, after Connolly (1983). With no
/// radius that is the boundary of their union.
struct RolledSurface {
  RolledSurface(std::vector<AtomBall> balls, double probe);

  std::vector<std::unique_ptr<SurfacePatch>> patches; ///< Each has panels.
  std::vector<Corner> corners; ///< The sharpest place where two meet, if any do.
};

} // namespace ibim::internal
