#pragma once

#include "geometry/domain.h"
#include "geometry/formula/split_formula.h"
#include "geometry/mesh/facet_tree.h"
#include "geometry/panels.h"

namespace ibim::internal {

/// The triangles of a mesh, as panels.
/// @param uncertainty As in Panels.
std::shared_ptr<const Panels> mesh_panels(std::shared_ptr<const FacetTree> facets,
                                          double uncertainty);

/// The same for the parts of them that are in `kept`, divided at the seams.
std::shared_ptr<const Panels> trimmed_mesh_panels(const Mesh &mesh, SplitFormula kept,
                                                  const Domain &domain, const Seams &seams);

} // namespace ibim::internal
