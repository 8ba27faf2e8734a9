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

  /// The sheet's tiles. Null if it is all that its component has in reach.
  TileList tiles = {};

  /// The sheet's tiles within `radius` of the target, which is at `point`.
  Hits &find_tiles(TileSearch &search, const Vec3 &point, double radius) const;

  /// The same sheet's interaction with another target nearby, if it is in reach of that.
  std::optional<NearInteraction> moved_to(TileSearch &search, const Vec3 &point,
                                          std::uint32_t other_target) const;

  /// Whether the target, which is at this point of the shape, lies on the sheet. The closest point
  /// must have been sought.
  /// @param slack How many cells away that may be.
  bool holds(const Halo &halo, const ClosestPoint &at, double slack) const;
};

/// In batches of targets that are close together. Those of one target are in one batch.
using NearInteractions = std::vector<std::vector<NearInteraction>>;

/// Appends an interaction for each sheet in reach, or within `margin` more. Their distances are
/// from the nearest nodes.
void add_interactions(TileSearch &search, const Vec3 &point, std::uint32_t target, double margin,
                      std::vector<NearInteraction> &interactions);

/// The same for the sheets of one grid.
void add_sheets(TileSearch &search, std::uint32_t grid, const Vec3 &point, std::uint32_t target,
                double margin, std::vector<NearInteraction> &interactions);

/// The same for its faces that are about parallel to the one on which the target is.
void add_parallel_faces(TileSearch &search, std::uint32_t grid, const ClosestPoint &at,
                        std::uint32_t target, double margin,
                        std::vector<NearInteraction> &interactions);

/// Straight above a face, the distance from its node's tangent plane is more accurate than that
/// from the node.
void measure_from_plane(const Halo &halo, const Vec3 &point, NearInteraction &interaction);

/// Takes the distances from closest points instead, where these are found.
void find_closest_points(const Halo &halo, const Vec3 *targets,
                         std::vector<NearInteraction> &interactions);

/// The interactions of `points`, near ones together and those of one target in a row. `finish` is
/// called on each batch.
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

template <typename Test>
void drop_interactions(std::vector<NearInteraction> &batch, const Test &is_dropped) {
  batch.erase(std::remove_if(batch.begin(), batch.end(), is_dropped), batch.end());
}

/// Whether a component alone encloses `point`, whichever way it faces. Collective.
bool encloses(const Boundary &boundary, unsigned int component, bool faces_out, const Vec3 &point);

} // namespace ibim::internal
