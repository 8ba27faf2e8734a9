#pragma once

#include "geometry/finite_element/cell_shape.h"
#include "geometry/unstructured/cell_mesh.h"

namespace ibim::internal {

/**
 * The polynomial through each cell's values, for the cells that the zero set passes or nearly does.
 * It is in the space of that cell's finite element, in the affine coordinates that fit its corners.
 *
 * @param values For each point of a mesh whose points are joined.
 * @throws InvalidInput if a cell's number of nodes is not that of an element.
 */
CellPolynomials interpolate_on_cells(const CellMesh &mesh, const std::vector<double> &values);

} // namespace ibim::internal
