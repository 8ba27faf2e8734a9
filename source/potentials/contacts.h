#pragma once

#include "potentials/tile_search.h"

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

  /// The sheet's tiles within `radius` of the target, which is at `point`.
  Hits &find_tiles(TileSearch &search, const Vec3 &point, double radius) const;
};

/// Contacts in batches of targets that are close together. Those of one target follow each other.
using Contacts = std::vector<std::vector<Contact>>;

/// Appends a contact for each sheet in reach, or within `margin` more. Their distances are from the
/// nearest nodes.
void add_contacts(TileSearch &search, const Vec3 &point, std::uint32_t target, double margin,
                  std::vector<Contact> &contacts);

/// Takes the distances from closest points instead, where these are found.
void find_feet(const Vicinity &vicinity, const Vec3 *targets, std::vector<Contact> &contacts);

/// The contacts of `points`, near ones together. `finish` is called on each batch.
Contacts collect_contacts(const Vicinity &vicinity, const std::vector<Vec3> &points, double margin,
                          const std::function<void(TileSearch &, std::vector<Contact> &)> &finish);

/// Calls `work(begin, end)` on the contacts of each target in a batch.
template <typename Work>
void for_each_target(std::vector<Contact> &batch, const Work &work) {
  for (auto begin = batch.begin(); begin != batch.end();) {
    const auto end = std::find_if(begin, batch.end(), [&](const Contact &contact) {
      return contact.target != begin->target;
    });
    work(std::exchange(begin, end), end);
  }
}

/// The contacts of this rank's nodes, whose vicinity this is, with sheets other than their own.
Contacts contacts_between_sheets(const Vicinity &vicinity);

/// Whether a component alone encloses `point`, whichever way it faces. Collective.
bool encloses(const Boundary &boundary, unsigned int component, bool faces_out, const Vec3 &point);

} // namespace ibim::internal
