#include "expectations.h"

#include <ibim/ibim.h>

#include "placement.h"
#include "quadrature/rule.h"

namespace ibim::test {
namespace {

/// Each atom overlaps one before it.
std::vector<Atom> random_atoms(Placement<3> &place, const unsigned int n) {
  std::vector<Atom> atoms{{{}, 1.7}};
  while (atoms.size() < n) {
    const Point<3> step(place.uniform(-1, 1), place.uniform(-1, 1), place.uniform(-1, 1));
    const Point<3> from =
        atoms[static_cast<std::size_t>(place.uniform(0, static_cast<double>(atoms.size())))]
            .position;
    atoms.push_back({from + place.uniform(1, 3.5) * step / step.norm(), place.uniform(0.8, 2)});
  }
  return atoms;
}

TEST(Molecule, TwoAtomsHaveTheirExactAreas) {
  const std::vector<Atom> pair{{{0, 0, 0}, 1.7}, {{1.8, 0, 2.4}, 1.7}};
  const double angle = std::asin(1.5 / 3.1);
  const double excluded = 4 * M_PI *
                          (1.7 * 1.7 * (1 + std::sin(angle)) +
                           1.4 * (angle * 3.1 * std::cos(angle) - 1.4 * std::sin(angle)));
  for (const auto &[surface, area] : {std::pair{MolecularSurface::excluded, excluded},
                                      {MolecularSurface::van_der_waals, 4 * M_PI * 1.7 * 3.2},
                                      {MolecularSurface::accessible, 4 * M_PI * 3.1 * 4.6}}) {
    const auto found = integrate(Molecule(pair, surface), 1., Tolerance(1e-7));
    expect_within(1e-7, found, found.value / area - 1);
    EXPECT_EQ(found.n_components, 1);
  }
}

TEST(Molecule, OneAtomIsABallOnEachSurface) {
  for (const MolecularSurface surface :
       {MolecularSurface::excluded, MolecularSurface::van_der_waals, MolecularSurface::gaussian})
    expect_ball(
        integrate(Molecule({{{5, -3, 1}, 2}, {{5, -3, 1.5}, 0}}, surface), 1., Tolerance(1e-7)), 2,
        1e-7);
}

TEST(Molecule, ItsSurfacesAreClosedAndDoNotDependOnItsPlace) {
  for (unsigned int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Placement<3> place(10 + seed);
    std::vector<Atom> atoms = random_atoms(place, 3 + 5 * seed);
    const MolecularSurface surface =
        seed % 4 == 3 ? MolecularSurface::van_der_waals : MolecularSurface::excluded;
    const auto found =
        integrate_each(Molecule(atoms, surface), {"nx", "x*nx", "y*ny", "z*nx"}, Tolerance(1e-7));
    EXPECT_NEAR(found.values[0] / found.measure, 0, 1e-6);
    EXPECT_NEAR(found.values[2] / found.values[1], 1, 1e-6);
    EXPECT_NEAR(found.values[3] / found.values[1], 0, 1e-6);

    for (Atom &atom : atoms)
      atom.position = Point<3>(100, -40, 7) + place.rotation * atom.position;
    const auto moved = integrate(Molecule(atoms, surface), 1., Tolerance(1e-7));
    expect_within(1e-7, moved, moved.value / found.measure - 1);
    EXPECT_EQ(moved.n_components, found.n_components);
  }
}

TEST(Molecule, ACageOfAtomsInALatticeHasACavityIfTheProbeFits) {
  std::vector<Atom> cage;
  for (const double x : {-4, -2, 0, 2, 4})
    for (const double y : {-4, -2, 0, 2, 4})
      for (const double z : {-4, -2, 0, 2, 4})
        if (std::max({std::abs(x), std::abs(y), std::abs(z)}) == 4)
          cage.push_back({{x, y, z}, 1.5});
  const auto hollow = integrate_each(Molecule(cage), {"x*nx", "z*nz"}, Tolerance(1e-6));
  EXPECT_EQ(hollow.n_components, 2);
  EXPECT_EQ(hollow.quadrature.internal_rule()->n_cavities(), 1);
  EXPECT_NEAR(hollow.values[0] / hollow.values[1], 1, 1e-5);
  EXPECT_EQ(
      integrate(Molecule(cage, MolecularSurface::excluded, 3), 1., Tolerance(1e-3)).n_components,
      1);
}

TEST(Molecule, AProbeThatPassesBetweenTwoAtomsLeavesTwoCusps) {
  const Molecule pair({{{0, 0, 0}, 1}, {{4.4, 0, 0}, 1}});
  EXPECT_EQ(integrate(pair, 1., Tolerance(1e-4)).n_components, 2);
  EXPECT_NEAR(pair.closest_point({-3, 0, 0}).point[0], -1, 1e-7);
}

TEST(Molecule, WhatIsNoneIsRefused) {
  EXPECT_THAT([] { Molecule({{{}, 1}, {{}, -1}}); }, refuses_with("Atom 2 has a radius of -1"));
  EXPECT_THAT([] { Molecule({{{}, 0}}); }, refuses_with("No atom has a radius"));
  EXPECT_THAT([] { Molecule({{{}, 1}}, MolecularSurface::excluded, -1); }, refuses_with("probe"));
}

} // namespace
} // namespace ibim::test
