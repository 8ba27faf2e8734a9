// The tube against the digits D: tuning::integrals and tuning::layers in quadrature/tuning.h.

#include "fits.h"
#include "scan.h"
#include "torus.h"

#include <cstdio>

namespace ibim::fits {
namespace {
using namespace internal;

/// The error of the area if one member of a resolution has another value.
double area_error_with(const Torus &torus, Resolution resolution, double Resolution::*const member,
                       const double value) {
  resolution.*member = value;
  return torus.area_error(resolution);
}

void fit_tube_for_integrals(const Torus &torus) {
  std::puts("Integrals: the area of a torus. One number is varied at a time, for the least half\n"
            "width that gives an error of 10^-D, the least cells that keep it under five times\n"
            "that, and the sharpness with the least error.\n\n"
            "        error    half width    cells per radius     sharpness\n"
            " D    library   least library     least library    best library");
  for (const double digits : {4, 6, 8, 10, 12}) {
    const double accuracy = std::pow(10, -digits);
    const Resolution used = Resolution::for_integrals(Tolerance(accuracy));
    const auto least = [&](double Resolution::*const member, const double allowance) {
      return least_sufficient(
          [&](const double x) {
            return area_error_with(torus, used, member, x) < allowance * accuracy;
          },
          0.6 * used.*member, 1.3 * used.*member);
    };
    const Minimum sharpness = minimize(
        [&](const double x) { return area_error_with(torus, used, &Resolution::sharpness, x); },
        0.85, 1, 0.01);
    std::printf("%2.0f %10.1e %7.2f %7.2f %9.2f %7.2f %7.2f %7.2f\n", digits,
                torus.area_error(used), least(&Resolution::half_width_in_cells, 1),
                used.half_width_in_cells, least(&Resolution::cells_per_radius, error_allowance),
                used.cells_per_radius, sharpness.argument, used.sharpness);
  }
}

/// The nodes of a design on any one surface, up to a factor.
double relative_nodes(const LayerDesign &design) {
  return design.half_width_in_cells * design.cells_per_radius * design.cells_per_radius;
}

/// The tube with the fewest nodes, near that of `used`, whose error is at most `error`.
LayerDesign cheapest_tube(const Torus &torus, const LayerDesign &used, const double error) {
  LayerDesign best = used;
  for (const double factor : {0.9, 1., 1.1, 1.2}) {
    LayerDesign design = used;
    design.half_width_in_cells *= factor;
    const auto suffices = [&](const double cells) {
      design.cells_per_radius = cells;
      return torus.green_error(design) <= error;
    };
    design.cells_per_radius =
        least_sufficient(suffices, 0.7 * used.cells_per_radius, 1.2 * used.cells_per_radius);
    if (relative_nodes(design) < relative_nodes(best))
      best = design;
  }
  return best;
}

void fit_tube_for_layers(const Torus &torus) {
  std::puts(
      "Layer potentials: Green's identity on a torus. The best tube has the fewest nodes for\n"
      "the library's error, and the best sharpness the least error on the library's tube.\n\n"
      "        error    half width    cells per radius     nodes     sharpness\n"
      " D    library    best library      best library     saved    best library");
  for (const double digits : {3, 5, 7}) {
    const LayerDesign used = LayerDesign::for_digits(digits);
    const double error = torus.green_error(used);
    const LayerDesign best = cheapest_tube(torus, used, error);
    const Minimum sharpness =
        minimize([&](const double x) { return torus.green_error(used, x); }, 0.75, 1, 0.05);
    std::printf("%2.0f %10.1e %7.2f %7.2f %9.2f %7.2f %8.0f%% %7.2f %7.2f\n", digits, error,
                best.half_width_in_cells, used.half_width_in_cells, best.cells_per_radius,
                used.cells_per_radius, 100 * (1 - relative_nodes(best) / relative_nodes(used)),
                sharpness.argument, tuning::layers::sharpness);
  }
}

} // namespace

void fit_tube() {
  const Torus torus;
  fit_tube_for_integrals(torus);
  std::puts("");
  fit_tube_for_layers(torus);
}

} // namespace ibim::fits
