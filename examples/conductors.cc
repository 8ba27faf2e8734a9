// Maxwell's capacitance matrix of three conductors: a ball in the cavity of a shell, and a second
// ball outside. The shell screens the first ball, and to the second it is a solid sphere.
#include <ibim/ibim.h>

#include <iostream>

int main() try {
  using dealii::Point;
  const dealii::BoundingBox<3> box({Point<3>(-2, -2, -2), Point<3>(5, 2, 2)});
  const ibim::LevelSet<3> bodies("min(min(sqrt(x^2 + y^2 + z^2) - 0.4,"
                                 "        abs(sqrt(x^2 + y^2 + z^2) - 0.9) - 0.1),"
                                 "    sqrt((x - 3)^2 + y^2 + z^2) - 1)",
                                 box);
  const ibim::Tolerance tolerance(1e-5);
  const ibim::Capacitance<3> found = ibim::capacitance(bodies, tolerance);

  // A spherical capacitor, and the images of two unit spheres whose centres are 3 apart.
  const double inner = 1 / (1 / 0.4 - 1 / 0.8);
  const double angle = std::acosh(1.5);
  double own = 0;
  double mutual = 0;
  for (int n = 1; n < 30; ++n) {
    own += std::sinh(angle) / std::sinh((2 * n - 1) * angle);
    mutual -= std::sinh(angle) / std::sinh(2 * n * angle);
  }
  const std::vector<std::vector<double>> exact{
      {inner, -inner, 0}, {-inner, inner + own, mutual}, {0, mutual, own}};

  // Bodies come in the order of their centroids, and then of their volumes.
  bool is_right = found.within_tolerance;
  for (std::size_t i = 0; i < found.bodies.size(); ++i) {
    for (std::size_t j = 0; j < found.bodies.size(); ++j) {
      std::cout << found.matrix(i, j) << '\t';
      const double error = std::abs(found.matrix(i, j) - exact.at(i).at(j)) / exact[1][1];
      is_right = is_right && error < tolerance.value();
    }
    std::cout << "(volume " << found.bodies[i].volume << ")\n";
  }
  std::cout << "estimated error " << found.error_estimate.value_or(0) << '\n';
  return is_right ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
