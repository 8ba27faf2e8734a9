#pragma once

#include <ibim/geometry/molecule.h>
#include <ibim/io/file_options.h>

#include <filesystem>

namespace ibim {

/**
 * The molecule in a PQR file, with the options' surface and probe. Of several models the first is
 * taken, and each result warns of that.
 *
 * @throws InvalidInput, with the file's name and the line, if an atom lacks its charge or its
 * radius.
 */
Molecule read_molecule(const std::filesystem::path &file, const FileOptions &options = {});

} // namespace ibim
