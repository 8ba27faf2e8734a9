#pragma once

#include <ibim/geometry/side.h>

#include "near_field/boundary.h"

namespace ibim::internal {

/// A connected piece of the boundary.
struct Component {
  Box bounds;
  double measure = 0;
  double volume = 0; ///< That it encloses; negative if it faces in.
  Vec3 moment{};     ///< The first of that volume, about the centre of the bounds.
  Vec3 opening{};    ///< The sum of the normals, which would vanish but for the rule's error.
  /// Its size, within a factor of two, and the same on every grid.
  double length = 0;
  /// One of its nodes, and the number of their patch.
  Vec3 point{};
  std::size_t grid = 0;
  /// The innermost one that encloses it, or the number of components if none does.
  unsigned int parent = 0;
  bool is_cavity = false; ///< Whether what it encloses is outside the shape.
};

/// How the components of a boundary are nested, and so which regions they bound.
class Topology {
public:
  /// @throws InvalidInput if the inside is not bounded.
  explicit Topology(const Boundary &boundary);

  /// The connected region on one side of a component. It has the number of the component that
  /// encloses it, or else unbounded().
  unsigned int region(const unsigned int component, const Side side) const {
    const bool is_enclosed = components[component].is_cavity == (side == Side::outside);
    return is_enclosed ? component : components[component].parent;
  }
  unsigned int unbounded() const { return components.size(); }

  /// Whether a component is around a point. Collective.
  bool encloses(const Boundary &boundary, unsigned int component, const Vec3 &point) const;

  std::vector<Component> components;
  /// Their numbers, each before that of its parent.
  std::vector<unsigned int> innermost_first;
};

} // namespace ibim::internal
