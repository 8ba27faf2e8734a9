#pragma once

#include "quadrature/tube.h"

namespace ibim::internal {

/// Renumbers the nodes' components by the connected pieces that are left when only the nodes with
/// `is_kept` count, and returns how many there are. Each other node goes with a piece near it.
unsigned int number_components(TubeNodes &nodes, const std::vector<bool> &is_kept,
                               unsigned int spacedim, double spacing, const Communicator &comm);

} // namespace ibim::internal
