// A capacitor of two circular plates, 10 mm in radius and 1 mm apart. Its fringe field makes the
// capacitance 18% more than the area over the gap.
#include <ibim/ibim.h>

#include <iostream>

int main() try {
  using dealii::Point;
  constexpr double radius = 10;
  constexpr double gap = 1;
  const dealii::BoundingBox<3> box({Point<3>(-12, -12, -2), Point<3>(12, 12, 2)});
  // Open shapes are screens: conductors of no thickness.
  const auto plates = ibim::LevelSet<3>("z^2 - 0.25", box).where("x^2 + y^2 < 100");
  const ibim::Tolerance tolerance(1e-3);
  const ibim::Capacitance<3> found = ibim::capacitance(plates, tolerance);

  // The charge on one plate when they are at 1/2 and -1/2.
  const double between = (found.matrix(0, 0) - found.matrix(0, 1)) / 2;
  const double picofarads = 1e12 * ibim::Capacitance<3>::unit_in_farads(1e-3);
  std::cout << "capacitance        " << between * picofarads << " pF\n"
            << "without the fringe " << radius * radius / (4 * gap) * picofarads << " pF\n"
            << "estimated error    " << found.error_estimate.value_or(0) << "\n\n";

  // Half way between the plates the field is 1 V/mm, until it falls off across the rim.
  const ibim::LaplaceSolution<3> potential = found.potential({0.5, -0.5});
  std::cout << "r / mm\tfield / (V/mm)\n";
  for (const double r : {0., 8., 9., 10., 11., 12., 15.})
    std::cout << r << '\t' << -potential.gradient({r, 0, 0})[2] << '\n';

  // From Love's integral equation for two disks.
  const double exact = 2.9389808 * radius;
  const bool is_right = found.within_tolerance &&
                        std::abs(between - exact) < tolerance.value() * found.matrix(0, 0) &&
                        std::abs(potential.gradient({0, 0, 0})[2] + 1 / gap) < 1e-2;
  return is_right ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
