#include <ibim/base/exceptions.h>
#include <ibim/geometry/molecule.h>

#include "base/conversions.h"
#include "base/machine.h"
#include "base/text.h"
#include "geometry/molecule/molecule_shape.h"

namespace ibim {

namespace internal {
namespace {

/// What an atom's patches take, if it is on the surface.
constexpr double bytes_per_atom = 1e4;

/// No length is larger, in angstroms. The work on an atom grows with the square of the number that
/// it overlaps.
constexpr double largest_atom_radius = 1e4;
constexpr double largest_probe = 10;
constexpr double largest_atom_coordinate = 1e6;

std::shared_ptr<const Shape> shape_of_atoms(const std::vector<Atom> &atoms,
                                            const MolecularSurface surface, const double probe) {
  if (!(probe >= 0 && probe <= largest_probe))
    throw InvalidInput(concat("The probe's radius is ", probe, ". Give one from 0 to ",
                              largest_probe, " angstroms."));
  require_memory_for_data(concat("A molecule of ", atoms.size(), " atoms"),
                          bytes_per_atom * static_cast<double>(atoms.size()));
  std::vector<AtomBall> balls;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    const auto &[position, radius, charge] = atoms[i];
    if (!(radius >= 0 && radius <= largest_atom_radius))
      throw InvalidInput(concat("Atom ", i + 1, " has a radius of ", radius,
                                ". Give one from 0 to ", largest_atom_radius, " angstroms."));
    if (!(position.norm() <= largest_atom_coordinate && std::isfinite(charge)))
      throw InvalidInput(concat("Atom ", i + 1, " has a charge of ", charge, " at ",
                                point_text(position, 3), ". Give a finite one, within ",
                                largest_atom_coordinate, " angstroms of the origin."));
    if (radius > 0)
      balls.push_back(
          {to_vec3(position), radius + (surface == MolecularSurface::accessible ? probe : 0)});
  }
  if (balls.empty())
    throw InvalidInput("No atom has a radius, so there is no surface. Give the radii.");
  return surface == MolecularSurface::gaussian
             ? gaussian_shape(balls)
             : rolled_shape(balls, surface == MolecularSurface::excluded ? probe : 0);
}

} // namespace

Domain domain_of(const std::vector<AtomBall> &balls) {
  constexpr double room_in_radii = 3;
  constexpr double room_share = 0.15;
  Box bounds;
  for (const AtomBall &ball : balls)
    bounds.include(Box{ball.center, ball.center}.widened(room_in_radii * ball.radius));
  return {3, bounds.widened(room_share * bounds.longest_side())};
}

} // namespace internal

Molecule::Molecule(std::vector<Atom> atoms, const MolecularSurface surface, const double probe)
    : Geometry<2, 3>(internal::shape_of_atoms(atoms, surface, probe)),
      all_atoms(std::make_shared<std::vector<Atom>>(std::move(atoms))) {}

} // namespace ibim
