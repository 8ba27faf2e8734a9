#pragma once

#include <cmath>
#include <cstddef>
#include <memory>

namespace ibim::internal {

/// A function G of the distance r, at one distance.
struct Radial {
  double value; ///< G(r)
  double slope; ///< -G'(r) / r
  double bend;  ///< -slope'(r) / r
};

/// Where to put the same for many distances. Without `bends`, they are not computed.
struct RadialArrays {
  double *values;
  double *slopes;
  double *bends;
};

class Kernel;
using KernelPointer = std::shared_ptr<const Kernel>;

/**
 * The fundamental solution G of an equation -Laplacian u + shift u = 0, whose Fourier transform is
 * 1 / (k^2 + shift). The near field and the operators know no more of an equation than this class
 * and the RegularizedKernel that is made from it. Nor do the sums. Members are safe to call from
 * several threads.
 */
class Kernel {
public:
  Kernel(const unsigned int dim, const double shift, const double relative_cost = 1)
      : dim(dim), shift(shift), relative_cost(relative_cost) {}
  Kernel(const Kernel &) = delete;
  Kernel &operator=(const Kernel &) = delete;
  virtual ~Kernel() = default;

  virtual Radial operator()(double r_square) const = 0;

  /// The same in vector code. All arrays have room for `n` rounded up to a multiple of 16.
  virtual void evaluate(const double *r_squares, std::size_t n,
                        const RadialArrays &results) const = 0;

  /// G without its singularity: the function whose transform is that of G times exp(-s), with
  /// s = (k^2 + shift) delta^2 / 4.
  virtual Radial smoothed(double delta, double r_square) const = 0;

  /// The Fourier transform of the function that is G within `radius`, and zero beyond.
  virtual double truncated_transform(double radius, double k) const = 0;

  /// The kernel with the same singularity and no shift. Its double layer of one is known exactly.
  virtual KernelPointer principal_part() const = 0;

  /// On which it falls by a factor e. Infinite with no shift.
  double decay_length() const { return 1 / std::sqrt(shift); }

  const unsigned int dim;
  const double shift;
  const double relative_cost; ///< The time of evaluate() over that of Laplace's kernel.
};

} // namespace ibim::internal
