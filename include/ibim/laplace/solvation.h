#pragma once

#include <ibim/base/options.h>
#include <ibim/geometry/molecule.h>
#include <ibim/laplace/laplace_solution.h>

namespace ibim {

/// The water round a molecule, and the molecule's own permittivity. Ions reach the surface.
struct Solvent {
  double inside = 2;
  double outside = 78.54;
  double salt = 0;             ///< The ionic strength, in moles per litre.
  double temperature = 298.15; ///< In kelvins.

  /// The inverse of the Debye length, per angstrom.
  double screening() const;
};

/// The polar part of the work that moves a molecule into a solvent from a medium of its own
/// permittivity.
struct Solvation : Report {
  double value; ///< In kcal/mol: half the sum of charge times reaction potential.

  /// The reaction potential at each atom, in kT/e. The estimate is for `value`, not for these.
  std::vector<double> reaction_potentials;
  unsigned int n_cavities;

  /// The whole potential, in kT/e. The estimate is not for it either.
  LaplaceSolution<3> potential;

  double kj_per_mol() const { return 4.184 * value; }
};

/**
 * Solves the linearised Poisson-Boltzmann equation, on grids that are refined until the energy is
 * within the tolerance, which is relative to it.
 *
 * @throws InvalidInput if a permittivity or the temperature is not positive, the salt is negative,
 * or a charge is outside the surface.
 */
Solvation solvation(const Molecule &molecule, const Solvent &solvent = {},
                    const Options &options = Tolerance(1e-3));

} // namespace ibim
