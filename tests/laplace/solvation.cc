#include "expectations.h"

#include <ibim/ibim.h>

#include "globule.h"
#include "placement.h"
#include "salt.h"

namespace ibim::test {
namespace {

constexpr double coulomb = 332.063713;

TEST(Solvation, AnIonHasBornsEnergy) {
  const Solvent solvent{1, 80, 0.15};
  const Solvation found = solvation(Molecule({{{1, 2, 3}, 3, -2}}), solvent, Tolerance(1e-6));
  EXPECT_NEAR(1 / solvent.screening(), 7.93, 0.01);
  expect_within(1e-6, found,
                found.value / (coulomb * 4 / 6 * (1 / (80 * (1 + 3 * solvent.screening())) - 1)) -
                    1);
  EXPECT_NEAR(found.reaction_potentials.at(0) * -1 * 0.592484949 / found.value, 1, 1e-8);
  EXPECT_EQ(found.n_cavities, 0);
}

TEST(Solvation, AChargeOfNoRadiusInABallHasKirkwoodsEnergy) {
  for (const double salt : {0., 1.}) {
    const Solvent solvent{2, 78.54, salt};
    const Solvation found =
        solvation(Molecule({{{-145, 3, 0}, 4, 0}, {{-143, 3, 0}, 0, 1}}), solvent, Tolerance(1e-4));
    expect_within(1e-4, found,
                  found.value / (coulomb / 2 * kirkwood(4, 2, 2, 78.54, solvent.screening())) - 1);
  }
}

TEST(Solvation, ManyChargesInABallHaveTheEnergyOfTheirMultipoles) {
  // Charges on a sphere of the Fibonacci lattice act as one at the centre, to five digits.
  constexpr unsigned int n = 400;
  std::vector<Atom> atoms{{{}, 6, 0}};
  for (unsigned int i = 0; i < n; ++i) {
    const double z = 1 - (2. * i + 1) / n;
    const double angle = M_PI * (3 - std::sqrt(5)) * i;
    atoms.push_back({2 * Point<3>(std::sqrt(1 - z * z) * std::cos(angle),
                                  std::sqrt(1 - z * z) * std::sin(angle), z),
                     0, 1. / n});
  }
  const Solvation found = solvation(Molecule(atoms), {1, 80}, Tolerance(1e-4));
  expect_within(1e-4, found, found.value / (coulomb / 12 * (1. / 80 - 1)) - 1);
}

TEST(Solvation, DoesNotDependOnHowAMoleculeIsTurnedAndShifted) {
  for (unsigned int seed = 0; seed < 3; ++seed) {
    SCOPED_TRACE(seed);
    Placement<3> place(10 + seed);
    std::vector<Atom> atoms;
    for (unsigned int k = 0; k < 3 + seed; ++k)
      atoms.push_back({{1.2 * k, place.uniform(-1, 1), place.uniform(-1, 1)},
                       place.uniform(1.3, 1.9),
                       place.uniform(-1, 1)});
    const Solvent solvent{2, 80, 0.1 * (seed % 2)};
    const Solvation first = solvation(Molecule(atoms), solvent, Tolerance(3e-3));
    for (Atom &atom : atoms)
      atom.position = Point<3>(30, -80, 5) + place.rotation * atom.position;
    const Solvation second = solvation(Molecule(atoms), solvent, Tolerance(1e-3));
    expect_within(3e-3, first, first.value / second.value - 1);
  }
}

TEST(Solvation, EstimatesAreHonestOnGlobulesWithPolarHydrogens) {
  for (unsigned int seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    const Molecule molecule(globule(4 + 4 * seed, seed));
    const Solvent solvent{1. + seed, 80, 0.15 * (seed % 2)};
    const double limit = solvation(molecule, solvent, Tolerance(3e-4)).value;
    for (const double tolerance : {3e-2, 3e-3}) {
      const Solvation found = solvation(molecule, solvent, Tolerance(tolerance));
      expect_within(tolerance, found, found.value / limit - 1);
    }
  }
}

TEST(Solvation, WhatMakesNoSenseIsRefused) {
  const Molecule ion({{{}, 2, 1}});
  EXPECT_THAT([&] { solvation(ion, {2, 80, -0.1}); }, refuses_with("salt is -0.1"));
  EXPECT_THAT([&] { solvation(ion, {2, 80, 0.1, 0}); }, refuses_with("temperature"));
  EXPECT_THAT([&] { solvation(ion, {2, -80, 0.1}); }, refuses_with("permittivity"));
  EXPECT_THAT(
      [] {
        solvation(Molecule({{{}, 2, 1}, {{3, 0, 0}, 0, 1}}));
      },
      refuses_with("atom 2, at (3, 0, 0), is outside"));
}

} // namespace
} // namespace ibim::test
