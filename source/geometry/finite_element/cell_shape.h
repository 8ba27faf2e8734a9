#pragma once

#include "geometry/shape.h"

namespace ibim::internal {

/// A cell of a mesh that the zero set of a finite element function passes, or nearly so.
struct CellFrame {
  /// Its affine coordinates, which run from -1/2 to 1/2 if it is a parallelepiped.
  Vec3 local(const Vec3 &point) const {
    return {
        {dot(rows[0], point - center), dot(rows[1], point - center), dot(rows[2], point - center)}};
  }

  Vec3 center;
  std::array<Vec3, 3> rows; ///< The gradients of those coordinates.
  Box bounds;
  /// A bit for each face that is on the mesh's boundary, in deal.II's order.
  unsigned int boundary_faces;
  bool is_cut_at_boundary; ///< Whether the zero set passes such a face.
};

/// A finite element function near its zero set, as a polynomial in each cell's affine coordinates.
struct CellPolynomials {
  unsigned int dim;
  unsigned int degree; ///< In each coordinate.
  std::vector<CellFrame> cells;
  std::vector<double> coefficients; ///< Cell by cell, with the power of the first running fastest.
  std::vector<Vec3> crossings;      ///< Points near the zero set, some in each cell that it passes.
  Box mesh_bounds;                  ///< Of all cells, where the mapping puts them.
};

/// What stands behind a FiniteElementLevelSet.
std::shared_ptr<const Shape> cell_shape(CellPolynomials polynomials);

} // namespace ibim::internal
