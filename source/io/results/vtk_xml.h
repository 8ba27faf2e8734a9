#pragma once

#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

namespace ibim::internal {

/// The XML declaration and the opening tag of a VTK file of this type.
void write_vtk_start(std::ostream &stream, const std::string &type);

/// One DataArray element, in base 64, so that the file is well-formed XML.
/// `Number` is double, std::int64_t or std::uint8_t.
template <typename Number>
void write_vtk_array(std::ostream &stream, const std::string &name,
                     const std::vector<Number> &values, unsigned int n_components = 1);

} // namespace ibim::internal
