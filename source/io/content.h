#pragma once

#include "geometry/unstructured/cell_mesh.h"
#include "io/meshes/raw_mesh.h"
#include "io/tables/point_table.h"
#include "io/volumes/volume.h"

#include <variant>

namespace ibim::internal {

/// What a file holds. Samples are in as many dimensions as they have, and of one layer.
using Content = std::variant<Volume, PointTable, RawMesh, CellMesh>;

/// By the reader for the name's ending. The points of a cloud need not be finite.
Content read_content(const Reading &reading);

/// The same, where an array that could be points is taken as samples.
/// @throws InvalidInput if the file holds anything else.
Volume read_volume(const Reading &reading);

} // namespace ibim::internal
