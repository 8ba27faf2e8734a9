#pragma once

#include "potentials/faces.h"
#include "potentials/vicinity.h"

namespace ibim::internal {

/// A target and one sheet of the boundary that is within reach of it. A sheet is a component, or
/// one of the faces of a component that comes close to itself.
struct Contact {
  std::uint32_t target;
  std::uint32_t grid;
  std::uint32_t node; ///< The sheet's nearest, in the Vicinity.
  /// Whether the distance is from a true closest point. Beside an edge it is from that node.
  bool has_foot;
  double distance; ///< Negative inside. Zero has a sign too.
  Vec3 normal;     ///< The gradient of the distance.

  /// If the sheet is a face: one of its tiles.
  std::optional<std::uint32_t> face_tile;

  /// Replaces `hits` by the sheet's tiles within `radius` of the target, which is at `point`.
  void find_tiles(const Vicinity &vicinity, const Vec3 &point, double radius, Hits &hits) const;
};

/// Contacts in batches of targets that are close together. Those of one target follow each other.
using Contacts = std::vector<std::vector<Contact>>;

/// Appends a contact for each sheet within its grid's reach plus `margin`. Their
/// distances are from the nearest nodes.
void add_contacts(const Vicinity &vicinity, const Vec3 &point, std::uint32_t target, double margin,
                  std::vector<Contact> &contacts);

/// Takes the distances from closest points instead, where these are found.
void find_feet(const Vicinity &vicinity, const Vec3 *targets, std::vector<Contact> &contacts);

/// Calls `find(target, contacts)` for each point, near ones together, and then `finish` on each
/// batch.
Contacts collect_contacts(const Boundary &boundary, const std::vector<Vec3> &points,
                          const std::function<void(std::uint32_t, std::vector<Contact> &)> &find,
                          const std::function<void(std::vector<Contact> &)> &finish);

/// The contacts of this rank's nodes, whose vicinity this is, with sheets other than their own.
Contacts contacts_between_sheets(const Vicinity &vicinity);

/// Whether a component alone encloses `point`, whichever way it faces. Collective.
bool encloses(const Boundary &boundary, unsigned int component, bool faces_out, const Vec3 &point);

} // namespace ibim::internal
