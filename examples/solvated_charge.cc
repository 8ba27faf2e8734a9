// The solvation energy of a charge in a molecule: half the charge times the potential that the
// polarised water sends back to it. For a spherical molecule Kirkwood (1934) has a series.
#include <ibim/ibim.h>

#include <iostream>

int main() try {
  using dealii::Point;
  constexpr double radius = 4; // In angstroms, with charges in units of the electron's.
  constexpr double protein = 4;
  constexpr double water = 80;
  constexpr double kcal_per_mol = 332.0637;

  const dealii::BoundingBox<3> box({Point<3>(-5, -5, -5), Point<3>(5, 5, 5)});
  const ibim::LevelSet<3> molecule("x^2 + y^2 + z^2 - 4^2", box);
  const Point<3> site(2, 0, 0);
  const ibim::Tolerance tolerance(1e-6);
  const auto u =
      ibim::solve_laplace(molecule, ibim::Dielectric<3>(protein, water, {{site, 1}}), tolerance);

  // The charge's own potential is infinite at its site; the induced part is not.
  const double energy = kcal_per_mol / 2 * u.induced().value(site);

  double exact = 0;
  for (int n = 0; n < 50; ++n)
    exact += kcal_per_mol / 2 * (n + 1) * (protein - water) /
             (protein * radius * (n * protein + (n + 1) * water)) *
             std::pow(site.norm() / radius, 2 * n);
  std::cout << "solvation energy " << energy << " kcal/mol, error " << energy / exact - 1 << '\n';
  return u.report().within_tolerance && std::abs(energy / exact - 1) < tolerance.value() ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
