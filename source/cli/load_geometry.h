#pragma once

#include <ibim/geometry/molecule.h>

#include "cli/request.h"

#include <variant>

namespace ibim::cli {

using AnyGeometry = std::variant<Geometry<1, 2>, Geometry<1, 3>, Geometry<2, 3>>;

/// The shape that the request's geometry options describe.
/// @param max_memory This rank's share, for a file and the shape that is built from it.
AnyGeometry load_geometry(const Request &request, std::size_t max_memory);

/// The same for a command that needs its atoms too.
Molecule load_molecule(const Request &request, std::size_t max_memory);

} // namespace ibim::cli
