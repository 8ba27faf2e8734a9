#pragma once

// The parsers of STL, PLY, OBJ and OFF. VTK's own keep only single precision, which is not enough
// for map coordinates.

#include "io/meshes/raw_mesh.h"
#include "io/reading.h"

#include <istream>
#include <string_view>

namespace ibim::internal {

/// If a file of `size` bytes is a binary STL file, its mesh. It is read a block at a time.
std::optional<RawMesh> read_binary_stl(std::istream &stream, std::size_t size, Warnings &warnings);

RawMesh parse_text_stl(std::string_view text);
RawMesh parse_ply(std::string_view bytes, Warnings &warnings);
RawMesh parse_obj(std::string_view text);
RawMesh parse_off(std::string_view text);

} // namespace ibim::internal
