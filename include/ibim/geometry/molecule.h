#pragma once

#include <ibim/geometry/geometry.h>
#include <ibim/geometry/molecular_surface.h>

#include <vector>

namespace ibim {

/// Lengths are in angstroms, and charges in elementary charges.
struct Atom {
  dealii::Point<3> position;
  double radius; ///< An atom with none has a charge, but no surface.
  double charge = 0;
};

/**
 * The surface of some atoms, made from spheres and tori with no mesh or sampled volume. A cavity
 * that holds the probe is a component of its own, and is outside. The cost is linear in the atoms.
 *
 *     const ibim::Molecule water({{{0, 0, 0}, 1.77, -0.834}, {{0.76, 0.59, 0}, 0.22, 0.417},
 *                                 {{-0.76, 0.59, 0}, 0.22, 0.417}});
 */
class Molecule : public Geometry<2, 3> {
public:
  /// @param probe The radius of a molecule of the solvent.
  /// @throws InvalidInput if a number is not finite, a radius is negative, or none is positive.
  explicit Molecule(std::vector<Atom> atoms, MolecularSurface surface = MolecularSurface::excluded,
                    double probe = water_radius);

  const std::vector<Atom> &atoms() const { return *all_atoms; }

private:
  std::shared_ptr<const std::vector<Atom>> all_atoms;
};

} // namespace ibim
