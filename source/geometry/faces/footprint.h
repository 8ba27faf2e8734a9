#pragma once

#include "geometry/faces/charts/motions.h"
#include "geometry/faces/face_cell.h"

namespace ibim::internal {

/// Roughly where a leaf's face is, by interval arithmetic.
struct Footprint {
  unsigned int leaf;
  Box bounds;
  std::vector<Adjacent> adjacent;
};

/// Of each leaf that may bound the solid within the domain and `kept`.
std::vector<Footprint> find_footprints(const SplitFormula &solid, const Boolean &kept,
                                       const Domain &domain);

/// False if interval arithmetic proves that no two leaves meet on the solid's boundary.
bool may_have_edges(const SplitFormula &solid, const Domain &domain);

/// The size below which a cell's measure is lost in rounding, on a face of this size.
double least_cell(unsigned int spacedim, double face_size, const Box &cell);

} // namespace ibim::internal
