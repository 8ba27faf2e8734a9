// Drops that move by Mullins-Sekerka flow, with one boundary solve a step: a ripple decays, and a
// small drop vanishes into a large one. doc/ripening.md explains it.
//
//     ripening [PICTURE.png]
#include <ibim/io/write_png.h>

#include "mullins_sekerka.h"

#include <iostream>

namespace {
using dealii::Point;

constexpr unsigned int n_samples = 128;

/// The error in the rate at which r = R + a cos(3 theta) relaxes, which is 24 / R^3 for small a.
double ripple_error() {
  constexpr double radius = 0.7;
  MullinsSekerka flow(n_samples, [](const Point<2> &p) {
    return p.norm() - radius - 0.01 * std::cos(3 * std::atan2(p[1], p[0]));
  });
  const auto amplitude = [&] {
    const auto ripple = ibim::integrate(flow.potential().quadrature(),
                                        "(sqrt(x^2 + y^2) - 0.7) * cos(3*atan2(y, x))");
    return 2 * ripple.value / ripple.measure;
  };
  const double first = amplitude();
  for (int k = 0; k < 30; ++k)
    flow.step(1e-4);
  const double rate = std::log(first / amplitude()) / flow.time;
  const double exact = 24 / std::pow(radius, 3);
  std::cout << "A ripple decays at the rate " << rate << "; linear theory gives " << exact << '\n';
  return std::abs(rate / exact - 1);
}

/// The change of the total area while the small drop vanishes.
double area_error(const char *picture) {
  MullinsSekerka flow(n_samples, [](const Point<2> &p) {
    return std::min(p.distance({-0.3, -0.1}) - 0.45, p.distance({0.55, 0.25}) - 0.17);
  });
  const auto report = [&] { return flow.potential().report(); };
  const double first = report().volume.value_or(0);
  int n_steps = 0;
  for (; report().n_components > 1 && n_steps < 500; ++n_steps) {
    flow.step(1e-4);
    if (picture != nullptr && n_steps == 30)
      ibim::write_png(picture, flow.potential());
  }
  for (int k = 0; k < 5; ++k)
    flow.step(1e-4);
  const double last = report().volume.value_or(0);
  std::cout << "The small drop is gone after " << n_steps << " steps. The area was " << first
            << " and is " << last << '\n';
  return report().n_components == 1 ? std::abs(last / first - 1) : 1;
}

} // namespace

int main(int argc, char **argv) try {
  const double of_ripple = ripple_error();
  const double of_area = area_error(argc > 1 ? argv[1] : nullptr);
  return of_ripple < 0.03 && of_area < 0.01 ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
