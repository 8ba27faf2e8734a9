#pragma once

#include "geometry/nesting.h"
#include "near_field/boundary.h"

namespace ibim::internal {

/// A connected piece of the boundary.
struct Component {
  Box bounds;
  Vec3 point{}; ///< One of its nodes.
  double measure = 0;
  double volume = 0; ///< That it encloses; negative if it faces in, and zero for a screen.
  /// The first of that volume, or of a screen's measure, about the centre of the bounds.
  Vec3 moment{};
  Vec3 opening{}; ///< The sum of the normals, which would vanish but for the rule's error.
};

/// The components of a boundary, how they are nested, and so which regions they bound.
class Topology {
public:
  /// The boundary must outlive it. @throws InvalidInput if the inside is not bounded.
  explicit Topology(const Boundary &boundary);

  /// The connected region on one side of a component. It has the number of the component that
  /// encloses it, or else unbounded().
  unsigned int region(const unsigned int component, const Side side) const {
    const bool is_enclosed = nesting.is_cavity[component] == (side == Side::outside);
    return is_enclosed ? component : nesting.parents[component];
  }

  unsigned int unbounded() const { return components.size(); }

  /// The region that holds a point which is known to be on this side. Collective.
  unsigned int region_at(const Vec3 &point, Side side) const;

  /// Whether a component is around a point. Collective.
  bool encloses(unsigned int component, const Vec3 &point) const;

  const Boundary &boundary;
  const std::vector<Component> components;
  const Nesting nesting;

private:
  Nesting find_nesting() const;
};

} // namespace ibim::internal
