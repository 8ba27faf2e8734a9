#pragma once

#include <ibim/geometry/molecule.h>

#include "io/reading.h"

#include <string_view>

namespace ibim::internal {

/// The atoms of the first model in a PQR file. Fields are told apart by blanks, signs and decimal
/// points, and not by their columns.
std::vector<Atom> parse_pqr(std::string_view text, Warnings &warnings);

} // namespace ibim::internal
