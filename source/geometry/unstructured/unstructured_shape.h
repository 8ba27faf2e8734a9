#pragma once

#include "geometry/shape.h"
#include "geometry/unstructured/cell_mesh.h"

#include <ibim/geometry/inside_values.h>

namespace ibim::internal {

/// The boundary of some solid cells, as a mesh of triangles.
std::shared_ptr<const Shape> outer_surface(CellMesh mesh, std::vector<std::string> &warnings);

/**
 * A level of the field on some cells, which are solid or lie in a plane. The polynomials through
 * each cell's values are blended, as those of a FiniteElementLevelSet are.
 *
 * @param inside By default the side that does not hold most of the mesh's boundary.
 */
std::shared_ptr<const Shape> level_on_cells(CellMesh mesh, double level,
                                            std::optional<InsideValues> inside,
                                            std::vector<std::string> &warnings);

} // namespace ibim::internal
