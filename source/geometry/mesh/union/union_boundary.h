#pragma once

#include "geometry/mesh/union/assembly.h"

#include <memory>

namespace ibim::internal {

/// The boundary of the union of an assembly's solids, and the parts of its sheets that are outside
/// them. All that touches is one component. The triangles need not share their edges.
struct UnionBoundary {
  std::shared_ptr<const FacetTree> facets;

  /// The area by which its closed components fail to close, beyond what rounding explains.
  double uncertainty = 0;
};

/// @param max_bytes For the assembly and the result together.
/// @throws ResourceLimit if that is too little, or the assembly's contacts are not complete.
UnionBoundary union_boundary(const Assembly &assembly, std::size_t max_bytes);

} // namespace ibim::internal
