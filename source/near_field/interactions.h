#pragma once

#include "near_field/tile_search.h"

namespace ibim::internal {

/// A target and one sheet of the boundary that is within reach of it. A component has several
/// sheets there if it comes close to itself, as across a thin wall.
struct NearInteraction {
  std::uint32_t target;
  std::uint32_t grid;
  std::uint32_t node; ///< The sheet's nearest, in the Halo.
  /// Whether the distance is from a true closest point. Beside an edge it is from that node.
  bool has_closest_point;
  double distance; ///< Negative inside. Zero has a sign too.
  Vec3 normal;     ///< The gradient of the distance.

  /// The sheet's tiles. Empty if it is all that its component has in reach.
  std::vector<std::uint32_t> tiles = {};

  /// The sheet's tiles within `radius` of the target, which is at `point`.
  Hits &find_tiles(TileSearch &search, const Vec3 &point, double radius) const;
};

/// In batches of targets that are close together. Those of one target follow each
/// other.
using NearInteractions = std::vector<std::vector<NearInteraction>>;

/// Appends an interaction for each sheet in reach, or within `margin` more. Their distances are
/// from the nearest nodes.
void add_interactions(TileSearch &search, const Vec3 &point, std::uint32_t target, double margin,
                      std::vector<NearInteraction> &interactions);

/// The same for the faces that are about parallel to one with this normal.
void add_parallel_faces(TileSearch &search, const Vec3 &point, const Vec3 &normal,
                        std::uint32_t target, double margin,
                        std::vector<NearInteraction> &interactions);

/// Takes the distances from closest points instead, where these are found.
void find_closest_points(const Halo &halo, const Vec3 *targets,
                         std::vector<NearInteraction> &interactions);

/// The interactions of `points`, near ones together. `finish` is called on each batch.
NearInteractions collect_interactions(
    const Halo &halo, const std::vector<Vec3> &points, double margin,
    const std::function<void(TileSearch &, std::vector<NearInteraction> &)> &finish);

/// Calls `work(begin, end)` on the interactions of each target in a batch.
template <typename Work>
void for_each_target(std::vector<NearInteraction> &batch, const Work &work) {
  for (auto begin = batch.begin(); begin != batch.end();) {
    const auto end = std::find_if(begin, batch.end(), [&](const NearInteraction &interaction) {
      return interaction.target != begin->target;
    });
    work(std::exchange(begin, end), end);
  }
}

/// Whether a component alone encloses `point`, whichever way it faces. Collective.
bool encloses(const Boundary &boundary, unsigned int component, bool faces_out, const Vec3 &point);

} // namespace ibim::internal
