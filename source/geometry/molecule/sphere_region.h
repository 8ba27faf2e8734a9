#pragma once

#include "base/vec3.h"

#include <optional>
#include <vector>

namespace ibim::internal {

// What some caps leave of the unit sphere.

struct SphereCap {
  bool covers(const Vec3 &direction) const { return dot(direction, axis) > cosine; }

  Vec3 axis;
  double cosine;
};

/// A cap's rim. Two spheres that meet in a circle count its angle alike.
struct CapRim {
  explicit CapRim(const SphereCap &cap);

  Vec3 at(const double angle) const { return center + std::cos(angle) * u + std::sin(angle) * v; }
  Vec3 velocity(const double angle) const { return std::cos(angle) * v - std::sin(angle) * u; }

  Vec3 center;
  Vec3 u;
  Vec3 v;
};

/// A part of a cap's rim that no other cap covers.
struct FreeArc {
  std::size_t cap;
  std::array<double, 2> angles;
  std::array<std::optional<std::size_t>, 2> ending_caps; ///< None on a whole rim.
};

/// It is quickest if the largest caps come first.
std::vector<FreeArc> free_arcs(const std::vector<SphereCap> &caps);

/// The piece of the sphere between two arcs. The great circle that joins them at one share s of
/// their angles is run through by t.
struct RuledPiece {
  struct Side {
    CapRim rim;
    std::array<double, 2> angles;
  };

  /// The point, and the measure that a unit of s and t has there.
  std::pair<Vec3, double> at(double s, double t) const;

  Side lower;
  Side upper;
};

/// Pieces that cover once what the caps leave. Two that touch share a corner, or are joined by
/// others that do.
std::vector<RuledPiece> ruled_pieces(const std::vector<SphereCap> &caps,
                                     const std::vector<FreeArc> &arcs);

} // namespace ibim::internal
