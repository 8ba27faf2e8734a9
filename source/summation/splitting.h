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

  /// Whether the spectra differ between levels, as they do if the kernel has a length of its own.
  bool varies_by_level() const { return shift > 0; }

  /// For the sources that enter on a level, with this kernel. It must outlive the spectrum.
  Spectrum finest(const SmoothKernel &own, std::size_t level) const;

  /// For those that are carried up to a level below the top.
  Spectrum middle(std::size_t level) const;
  /// For a top `level` on which one box holds all points.
  Spectrum top(std::size_t level) const;

  const SmoothKernel kernel;
  const WindowShape window;
  const double step; ///< Of the finest lattice.
  /// Of the average's weight, whose transform falls to 1 / cosh(beta).
  const double beta;
  const std::size_t box_steps; ///< The side of a box: an even number.

private:
  double step_on(const std::size_t level) const {
    return std::ldexp(step, static_cast<int>(level));
  }

  /// The kernel's, in the units of a level.
  double shift_on(const std::size_t level) const { return shift * step_on(level) * step_on(level); }

  /// The transform of the fundamental solution minus its average over `radius`.
  /// With a shift, that is added to `k_square`. (doc/method_layers.md, eq. 17)
  double residual_transform(double radius, double k_square) const;

  const double shift = kernel.far_field ? kernel.far_field->shift : 0;
};

} // namespace ibim::internal
