// The single layer's diagonal: tuning::edges in quadrature/tuning.h, and near_field/diagonal.h.
//
// Across a straight edge the problem is two-dimensional, so polygons and a strip with known
// logarithmic capacities stand for edges and rims. The capacity's leading error changes sign with
// each number of the diagonal, and the neutral value is that at which it vanishes.

#include "base/gauss.h"
#include "fits.h"
#include "kernels/laplace_kernel.h"
#include "kernels/regularized_kernel.h"
#include "quadrature/tuning.h"
#include "scan.h"

#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/lac/vector.h>

#include <cstdio>
#include <string>

namespace ibim::fits {
namespace {
using namespace internal;

/// Gauss points on straight sides of unit length.
struct Outline {
  explicit Outline(const unsigned int deltas_per_side) : delta(1. / deltas_per_side) {}

  void add_side(const Vec3 &start, const Vec3 &direction) {
    // Twelve points to four deltas are ample for the kernel's band.
    const GaussRule &gauss = gauss_rule(12);
    const double panel = 4 * delta;
    for (long k = 0; k < std::lround(1 / panel); ++k)
      for (std::size_t i = 0; i < gauss.points.size(); ++i) {
        points.push_back(start + (k + gauss.points[i]) * panel * direction);
        weights.push_back(gauss.weights[i] * panel);
      }
  }

  double delta;
  std::vector<Vec3> points;
  std::vector<double> weights;
  double capacity = 0;
  bool is_foil = false; ///< Whether each side stands for two sheets that coincide.
};

Outline regular_polygon(const unsigned int n, const unsigned int deltas_per_side) {
  Outline polygon(deltas_per_side);
  Vec3 corner{};
  for (unsigned int k = 0; k < n; ++k) {
    const Vec3 direction{{std::cos(2 * M_PI * k / n), std::sin(2 * M_PI * k / n), 0}};
    polygon.add_side(corner, direction);
    corner = corner + direction;
  }
  polygon.capacity =
      std::tgamma(1. / n) / (std::exp2(1 + 2. / n) * std::sqrt(M_PI) * std::tgamma(0.5 + 1. / n));
  return polygon;
}

Outline strip(const unsigned int deltas_per_side, const bool is_foil) {
  Outline outline(deltas_per_side);
  outline.add_side({}, {{1, 0, 0}});
  outline.capacity = 0.25;
  outline.is_foil = is_foil;
  return outline;
}

/// The logarithm of the computed capacity over the true one, with the diagonal
/// gamma delta (rho + beta max(1 - rho, 0)).
double capacity_error(const Outline &outline, const double gamma, const double beta) {
  const double delta = outline.delta;
  const RegularizedKernel own(laplace_kernel(2), {delta, tuning::edges::n_terms, gamma});
  // Between two sheets the near correction puts back what the kernel leaves to the diagonal.
  const RegularizedKernel other(laplace_kernel(2), {delta, tuning::edges::n_terms});
  const GaussianPolynomial mollifier = own.diagonal_part();

  // With this constant added to the kernel, the true charge at unit potential is one.
  const double constant = 1 + std::log(outline.capacity) / (2 * M_PI);
  const std::size_t n = outline.points.size();
  dealii::LAPACKFullMatrix<double> matrix(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    double rho = 0;
    for (std::size_t j = 0; j < n; ++j) {
      const double r_square = norm_square(outline.points[i] - outline.points[j]);
      matrix(i, j) =
          outline.weights[j] * (own(r_square).value + constant +
                                (outline.is_foil ? other(r_square).value + constant : 0));
      rho += outline.weights[j] * mollifier(r_square / (delta * delta)) / delta;
    }
    matrix(i, i) += gamma * delta * (rho + beta * std::max(1 - rho, 0.));
  }
  dealii::Vector<double> density(n);
  density = 1;
  matrix.compute_lu_factorization();
  matrix.solve(density);
  double charge = 0;
  for (std::size_t i = 0; i < n; ++i)
    charge += (outline.is_foil ? 2 : 1) * outline.weights[i] * density[i];
  return 2 * M_PI * (1 - 1 / charge);
}

double neutral_gamma(const Outline &outline) {
  return secant_root(
      [&](const double gamma) { return capacity_error(outline, gamma, tuning::edges::rim_share); },
      0.05, 0.1);
}

double neutral_beta(const Outline &outline) {
  return secant_root(
      [&](const double beta) { return capacity_error(outline, tuning::edges::gamma, beta); }, 0.5,
      1);
}

} // namespace

void fit_diagonal() {
  std::puts(
      "The values at which the error of a logarithmic capacity vanishes. Two deltas show\n"
      "that they belong to the leading term. Each is found with the library's for the other.\n\n"
      "                          deltas to a side\n"
      "                               16       32  library");
  const auto print = [](const std::string &name, const double coarse, const double fine,
                        const double used) {
    std::printf("%-24s %8.3f %8.3f %8.3f\n", name.c_str(), coarse, fine, used);
  };
  for (const unsigned int n : {12, 6, 4, 3})
    print("gamma at " + std::to_string(180 - 360 / n) + " degrees",
          neutral_gamma(regular_polygon(n, 16)), neutral_gamma(regular_polygon(n, 32)),
          tuning::edges::gamma);
  for (const bool is_foil : {false, true})
    print(is_foil ? "beta at a foil's rim" : "beta at a screen's rim",
          neutral_beta(strip(16, is_foil)), neutral_beta(strip(32, is_foil)),
          is_foil ? tuning::edges::foil_rim_share : tuning::edges::rim_share);
}

} // namespace ibim::fits
