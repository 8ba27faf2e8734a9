#pragma once

#include "geometry/mesh/facet_tree.h"
#include "geometry/mesh/union/prism.h"

#include <map>

namespace ibim::internal {

/// Where the shells of a mesh meet. One meets itself only if it crosses or covers itself: small
/// triangles come close to others than their neighbours on any shell.
class Contacts {
public:
  explicit Contacts(const FacetTree &facets);

  /// The closest way in which two shells meet. They may be the same.
  Meeting between(const unsigned int a, const unsigned int b) const {
    const auto found = by_shells.find(std::minmax(a, b));
    return found == by_shells.end() ? Meeting::apart : found->second;
  }

  /// By the numbers of two shells, in rising order.
  std::map<std::pair<unsigned int, unsigned int>, Meeting> by_shells;

  std::vector<bool> has_triangle; ///< Whether each triangle is in a contact.

  /// The closest of all, and a place where it is.
  Meeting closest = Meeting::apart;
  Vec3 place{};

  /// False if too many triangles are close to each other for all contacts to be found.
  bool is_complete = true;

private:
  void add(const Mesh &mesh, std::uint32_t a, std::uint32_t b, Meeting meeting);
};

} // namespace ibim::internal
