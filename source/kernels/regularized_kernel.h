#pragma once

#include "summation/sum.h"

namespace ibim::internal {

/// A polynomial P in q = r^2 / delta^2, by rising power, that stands for P(q) exp(-q).
struct GaussianPolynomial {
  static constexpr unsigned int max_size = 12;

  /// -2 d/dq of it: the slope, in the sense of Radial, for delta = 1.
  GaussianPolynomial slope() const;
  double operator()(double q) const;

  std::array<double, max_size> coefficients{};
  unsigned int size = 0;
};

/// What turns the sums of a RegularizedKernel into the layer potentials at some distance from the
/// boundary. Lengths are in deltas.
struct NearCorrection {
  /// To be added to the kernel, for both layers.
  GaussianPolynomial kernel;
  /// To be summed over the double layer's density, with the sign of the distance. On the boundary
  /// it gives half the density, the jump.
  GaussianPolynomial jump;
};

/**
 * The fundamental solution G, smoothed over a width delta so that layer potentials keep their value
 * to order 2m + 1 in delta (after Beale and Tlupova, 2023, taken to any order). With s = k^2
 * delta^2 / 4, its Fourier transform in any dimension is
 *
 *     exp(-s) (1 / k^2 + delta^2 sum_(j < m) c_j s^j / j!).
 *
 * The c_j are those for which the difference from G has m vanishing moments over a plane at a
 * distance of lambda delta. This class is the kernel for lambda = 0; doc/method.md has the rest.
 */
class RegularizedKernel {
public:
  static constexpr unsigned int max_terms = 10;

  RegularizedKernel(unsigned int dim, double delta, unsigned int n_terms);

  Radial operator()(double r_square) const;

  /// The distance beyond which this kernel and G agree to `accuracy`.
  double range(double accuracy) const;

  /// The same for a correction().
  double reach(double accuracy) const;

  /// The distance beyond which single precision gives a correction() to `accuracy`.
  double exact_reach(double accuracy) const;

  SmoothKernel for_sums(double accuracy) const;

  /// The kernels that the correction() gives on the boundary. The jump is that on the outside, and
  /// the rates are derivatives by the distance.
  SmoothKernel jump(const double accuracy) const { return on_sheet(true, 0, accuracy); }
  SmoothKernel jump_rate(const double accuracy) const { return on_sheet(true, 1, accuracy); }
  SmoothKernel kernel_rate(const double accuracy) const { return on_sheet(false, 1, accuracy); }

  /// For a target at `lambda` deltas from the boundary, and the derivative of that by lambda.
  std::array<NearCorrection, 2> correction(double lambda) const;

  /// No correction is needed beyond this many deltas, at any accuracy.
  static constexpr double largest_lambda = 8;

  const unsigned int dim;
  const double delta;

private:
  SmoothKernel on_sheet(bool is_jump, unsigned int order, double accuracy) const;

  /// From coefficients of the functions whose transforms are exp(-s) s^j / j!.
  GaussianPolynomial to_space(const double *coefficients, unsigned int size) const;

  unsigned int n_terms;
  std::array<double, GaussianPolynomial::max_size> on_boundary; ///< The c_j.
  std::array<GaussianPolynomial, GaussianPolynomial::max_size> basis;
  GaussianPolynomial gaussian;
};

} // namespace ibim::internal
