// The regularisation against the digits D: tuning::layers in quadrature/tuning.h. A wider kernel,
// or one of fewer terms, is easier to integrate on the grid but further from the true one.

#include "kernels/regularization.h"
#include "fits.h"
#include "scan.h"
#include "torus.h"

#include <algorithm>
#include <cstdio>

namespace ibim::fits {
using namespace internal;

void fit_delta() {
  std::puts("Delta in cells, for the least error of Green's identity on a torus.\n\n"
            "       delta / h          error\n"
            " D    best library      best   library");
  const Torus torus;
  for (const double digits : {3, 4, 5, 6, 7, 8}) {
    const LayerDesign used = LayerDesign::for_digits(digits);
    const auto error = [&](const double delta_in_cells) {
      LayerDesign design = used;
      design.delta_in_cells = delta_in_cells;
      return torus.green_error(design);
    };
    const double delta = used.delta_in_cells;
    const Minimum best = minimize(error, 0.75 * delta, 1.35 * delta, 0.05 * delta);
    std::printf("%2.0f %7.2f %7.2f %9.1e %9.1e\n", digits, best.argument, delta, best.value,
                error(delta));
  }
}

void fit_terms() {
  std::puts("The number of terms m, for the least error of Green's identity on a torus.\n\n"
            "           m              error\n"
            " D    best library      best   library");
  const Torus torus;
  for (const double digits : {3, 4, 5, 6, 7, 8, 9}) {
    const LayerDesign used = LayerDesign::for_digits(digits);
    const auto error = [&](const double n_terms) {
      LayerDesign design = used;
      design.n_terms = static_cast<unsigned int>(n_terms);
      return torus.green_error(design);
    };
    const Minimum best = minimize(error, std::max(used.n_terms - 3., 1.),
                                  std::min(used.n_terms + 3, Regularization::max_terms), 1);
    std::printf("%2.0f %7.0f %7u %9.1e %9.1e\n", digits, best.argument, used.n_terms, best.value,
                error(used.n_terms));
  }
}

} // namespace ibim::fits
