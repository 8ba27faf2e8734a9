// The multilevel sum against its digits D: tuning::lattices in summation/tuning.h, and the levels
// at the bandwidth in kernels/tuning.h.

#include "base/max_norm.h"
#include "fits.h"
#include "kernels/laplace_kernel.h"
#include "near_field/boundary.h"
#include "scan.h"
#include "summation/direct_sum.h"
#include "summation/multilevel_sum.h"
#include "summation/splitting.h"
#include "summation/tuning.h"
#include "torus.h"

#include <cstdio>

namespace ibim::fits {
namespace {
using namespace internal;

/// Both layers of a smooth density on a torus, with the regularisation that goes with some digits.
class LayerSum {
public:
  LayerSum(const Torus &torus, const double digits)
      : accuracy(std::pow(10, -digits)),
        boundary(torus.rule(Resolution::for_layer_potentials(Tolerance(1e-3))),
                 LayerDesign::for_digits(digits)),
        kernel(laplace_kernel(3), boundary.grids[0].regularization) {
    for (std::size_t i = 0; i < boundary.size(); ++i)
      strengths.push_back(boundary.rule->weights[i] * std::cos(3 * boundary.points[i][0]));
    DirectSum direct(problem(accuracy / 100));
    exact = apply(direct);
  }

  SumProblem problem(const double wanted) const {
    return {kernel.for_sums(wanted), boundary.points, boundary.normals, boundary.points, wanted};
  }

  /// The largest difference from the direct sum, over the largest potential.
  /// @param refinement Divides the step of the finest lattice.
  double error(const WindowShape &window, const double refinement = 1) const {
    SumProblem refined = problem(accuracy);
    refined.kernel.bandwidth *= refinement;
    MemoryBudget memory(infinity);
    std::vector<double> errors = apply(*make_multilevel_sum(refined, window, memory));
    for (std::size_t i = 0; i < errors.size(); ++i)
      errors[i] -= exact[i];
    return max_norm(errors) / max_norm(exact);
  }

  const double accuracy;

private:
  std::vector<double> apply(Sum &sum) const {
    std::vector<double> potentials(boundary.size());
    sum.add({strengths.data(), strengths.data()}, {potentials.data()});
    return potentials;
  }

  Boundary boundary;
  RegularizedKernel kernel;
  std::vector<double> strengths;
  std::vector<double> exact;
};

double least_width(const LayerSum &sum, const double band) {
  for (unsigned int width = 2; width <= WindowShape::max_width; ++width)
    if (sum.error({width, band}) < error_allowance * sum.accuracy)
      return width;
  return not_a_number;
}

} // namespace

void fit_window() {
  std::puts("Both layers on a torus, against the direct sum. One number is varied at a time, for\n"
            "the least width and oversampling with an error under 5 times 10^-D, and the window's\n"
            "band with the least error. The oversampling is that of the kernel's band.\n\n"
            "        error       width       oversampling     band / pi\n"
            " D    library   least library   least library    best library");
  const Torus torus;
  for (const double digits : {3, 4, 6, 8, 10, 12}) {
    const LayerSum sum(torus, digits);
    const WindowShape used = window_for(sum.accuracy);
    const double oversampling = M_PI / tuning::lattices::finest_band;
    const double least_oversampling = least_sufficient(
        [&](const double x) {
          return sum.error(used, x / oversampling) < error_allowance * sum.accuracy;
        },
        1, 1.64);
    const Minimum band = minimize(
        [&](const double x) {
          return sum.error({used.width, x * M_PI});
        },
        0.4, 0.72, 0.04);
    std::printf("%2.0f %10.1e %7.0f %7u %7.2f %7.2f %7.2f %7.2f\n", digits, sum.error(used),
                least_width(sum, used.band), used.width, least_oversampling, oversampling,
                band.argument, used.band / M_PI);
  }
}

} // namespace ibim::fits
