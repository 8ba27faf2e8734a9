// The added mass of a spheroid that moves through an ideal fluid, along its axis and across it.
// For a motion in direction k the velocity potential has du/dn = n_k, and the mass is -int u n_k.
#include <ibim/ibim.h>

#include <iostream>

int main() try {
  using dealii::Point;
  const dealii::BoundingBox<3> box({Point<3>(-1, -1, -1), Point<3>(1, 1, 1)});
  const ibim::LevelSet<3> spheroid("x^2 + (y^2 + z^2) / 0.6^2 - 1", box);

  // Both problems share each grid and its sums.
  const ibim::Tolerance tolerance(1e-5);
  const auto flows = ibim::solve_laplace_each<3>(
      spheroid, ibim::Side::outside, {ibim::Neumann<3>("nx"), ibim::Neumann<3>("ny")}, tolerance);

  // Lamb, Hydrodynamics, article 115: the mass is the displaced one times alpha / (2 - alpha).
  const double e = std::sqrt(1 - 0.6 * 0.6);
  const double along = 2 * (1 - e * e) / (e * e * e) * (std::atanh(e) - e);
  const std::array<double, 2> alphas{along, 1 - along / 2};

  bool is_right = true;
  for (unsigned int k = 0; k < 2; ++k) {
    const auto quadrature = flows[k].quadrature();
    const dealii::Vector<double> u = flows[k].boundary_values();
    double mass = 0;
    for (std::size_t i = 0; i < quadrature.size(); ++i)
      mass -= quadrature.weight(i) * u[i] * quadrature.normal_vector(i)[k];
    const double exact = 4 * M_PI / 3 * 0.6 * 0.6 * alphas[k] / (2 - alphas[k]);
    std::cout << "along "
              << "xy"[k] << ": added mass " << mass << ", error " << mass / exact - 1 << '\n';
    is_right = is_right && flows[k].report().within_tolerance &&
               std::abs(mass / exact - 1) < tolerance.value();
  }
  return is_right ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
