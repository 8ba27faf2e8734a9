#include <ibim/laplace/laplace_solver.h>

#include "fits.h"
#include "globule.h"
#include "laplace/tuning.h"
#include "quadrature/layer_design.h"
#include "quadrature/levels/tuning.h"

#include <cstdio>

namespace ibim::fits {
namespace {

/// Twice the solvation energy, on the one grid that is made for this radius of curvature.
double energy_on_grid(const Molecule &molecule, const double radius) {
  const internal::LayerDesign design = internal::LayerDesign::for_digits(4.5);
  Resolution resolution = design.resolution();
  resolution.spacing =
      internal::tuning::edge_levels::delta_per_radius * radius / design.delta_in_cells;
  Dielectric<3>::Charges charges;
  std::vector<dealii::Point<3>> positions;
  for (const Atom &atom : molecule.atoms()) {
    charges.push_back({atom.position, atom.charge});
    positions.push_back(atom.position);
  }
  const std::vector<double> potentials = LaplaceSolver<3>({molecule, resolution}, Tolerance(1e-4))
                                             .solve(Dielectric<3>(1, 80, charges), positions)
                                             .induced()
                                             .at_targets()
                                             .values;
  double energy = 0;
  for (std::size_t i = 0; i < charges.size(); ++i)
    energy += charges[i].charge * potentials[i];
  return energy;
}

} // namespace

void fit_molecules() {
  using namespace internal::tuning::solvation;
  std::puts("The error of the first grid over the tolerance, on globules of 200 atoms. Two grids\n"
            "suffice where it is below about a half.\n\ntolerance  radius  by seed");
  std::vector<std::pair<Molecule, double>> limits;
  for (const unsigned int seed : {1, 2, 3}) {
    const Molecule molecule(test::globule(200, seed));
    limits.emplace_back(molecule, energy_on_grid(molecule, least_first_radius / 2));
  }
  for (const double tolerance : {3e-2, 1e-2, 3e-3, 1e-3, 3e-4}) {
    const double radius = radius_at_unit_tolerance * std::pow(tolerance, radius_exponent);
    std::printf("%9.0e%8.2f", tolerance, radius);
    for (const auto &[molecule, limit] : limits)
      std::printf("%7.2f", std::abs(energy_on_grid(molecule, radius) / limit - 1) / tolerance);
    std::puts("");
  }
}

} // namespace ibim::fits
