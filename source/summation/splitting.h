#pragma once

#include "summation/sum.h"
#include "summation/window_shape.h"

namespace ibim::internal {

/// The Fourier series of a kernel that is periodic over `period` boxes, in the units of one level.
struct Spectrum {
  double period;
  double bandwidth; ///< In radians per step.
  std::function<double(double k_square)> at;
};

/// The narrowest window that gives a sum this accuracy.
WindowShape window_for(double accuracy);

/**
 * How a SmoothKernel K is split between levels of lattices, each twice as coarse as the last:
 *
 *     K = (K - G_0) + (G_0 - G_1) + ... + G_(top - 1).
 *
 * G_l is the fundamental solution, averaged over a ball whose radius is the side of a box on level
 * l. Beyond that radius the average changes nothing, so each difference links only boxes that
 * touch. The average's weight is as band-limited as that radius allows. This is the splitting of
 * Jiang and Greengard (2023), with no near field left over, since K is smooth. A kernel with no far
 * field is all on the finest level. (doc/method_layers.md, eq. 16)
 */
class Splitting {
public:
  Splitting(const SmoothKernel &kernel, double accuracy, const WindowShape &window);

  Spectrum finest() const;
  /// The same on each level between the finest and the top.
  Spectrum middle() const;
  /// For a top `level` on which one box holds all points.
  Spectrum top(std::size_t level) const;

  const SmoothKernel kernel;
  const WindowShape window;
  const double step; ///< Of the finest lattice.
  /// Of the average's weight, whose transform falls to 1 / cosh(beta).
  const double beta;
  const std::size_t box_steps; ///< The side of a box: an even number.

private:
  /// The transform of the fundamental solution minus its average over `radius`.
  /// (doc/method_layers.md, eq. 17)
  double residual_transform(double radius, double k_square) const;
};

} // namespace ibim::internal
