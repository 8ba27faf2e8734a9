#pragma once

#include "kernels/gaussian_polynomial.h"
#include "kernels/regularization.h"
#include "kernels/smooth_kernel.h"

namespace ibim::internal {

/// What turns the sums of a RegularizedKernel into the layer potentials at some distance from a
/// sheet of the boundary. Lengths are in deltas. (doc/method_layers.md, eq. 11)
struct NearCorrection {
  /// To be added to the kernel, for both layers.
  GaussianPolynomial kernel;
  /// To be summed over the double layer's density. On the sheet it gives the jump, half the
  /// density.
  GaussianPolynomial jump;
};

/**
 * A Kernel G, smoothed over a width delta so that layer potentials keep their value to order 2m + 1
 * in delta (after Beale and Tlupova, 2023, taken to any order). With s = (k^2 + shift) delta^2 / 4,
 * its Fourier transform in any dimension is
 *
 *     exp(-s) (1 / (k^2 + shift) + delta^2 sum_(j < m) c_j s^j / j!).
 *
 * The c_j are those for which the difference from G has m vanishing moments over a plane through
 * the target. For a plane at another distance they differ, and that is the NearCorrection.
 * (doc/method_layers.md, eqs. 7 to 10)
 */
class RegularizedKernel {
public:
  RegularizedKernel(KernelPointer given_kernel, const Regularization &regularization);

  Radial operator()(double r_square) const;

  SmoothKernel for_sums(double accuracy, SumUse use = SumUse::gradients) const;

  /// A short kernel whose integral over a sheet, times a smooth function, is that function's value.
  SmoothKernel mollifier(double accuracy) const;

  /// The mollifier of m terms, for delta = 1. Regularization::diagonal says how much of it the
  /// kernel lacks. (doc/method_layers.md, eq. 14)
  GaussianPolynomial diagonal_part() const;

  /// For a target at this signed distance from a sheet, and if asked for its derivative by the
  /// distance over
  /// delta. A distance of zero has a sign too.
  std::array<NearCorrection, 2> correction(double distance, bool with_derivative) const;

  /// The distance beyond which single precision gives a correction() to `accuracy`.
  double exact_reach(double accuracy) const;

  const KernelPointer kernel;
  const Regularization regularization;

private:
  GaussianPolynomial in_space(const GaussianSpectrum &spectrum) const;

  double shift_of_s;      ///< s at k = 0.
  GaussianSpectrum terms; ///< The c_j.
  GaussianPolynomial terms_in_space;
};

} // namespace ibim::internal
