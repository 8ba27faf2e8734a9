#include <ibim/io/read_molecule.h>

#include "geometry/shape.h"
#include "io/files.h"
#include "io/molecules/parse_pqr.h"

namespace ibim {

Molecule read_molecule(const std::filesystem::path &file, const FileOptions &options) {
  using namespace internal;
  return naming_the_file(file, [&] {
    const DataLimit limit(options.max_memory);
    if (ending_of(file) != ".pqr")
      throw InvalidInput("It is no .pqr file, which has each atom's charge and radius. From a .pdb "
                         "or a .cif, make one with PDB2PQR: pdb2pqr --ff=AMBER in.pdb out.pqr");
    if (options.level || options.inside || options.label || options.mask_above || options.border ||
        options.layer || !options.array.empty() || !options.box.empty() || !options.columns.empty())
      throw InvalidInput("It holds a molecule, to which only a surface and a probe apply. Leave "
                         "out the other options for files.");
    Warnings warnings;
    Molecule molecule(parse_pqr(read_text(file), warnings),
                      options.surface.value_or(MolecularSurface::excluded),
                      options.probe.value_or(water_radius));
    // The shape is new, and is not shared yet.
    std::const_pointer_cast<Shape>(molecule.internal_shape())->findings.warnings =
        std::move(warnings);
    return molecule;
  });
}

} // namespace ibim
