#pragma once

#include "kernels/kernel.h"

#include <functional>

namespace ibim::internal {

/// What a fast sum takes: a smooth function of the distance that becomes a Kernel, or zero, beyond
/// some range.
struct SmoothKernel {
  unsigned int dim = 3;
  KernelPointer far_field; ///< Null if it is zero.
  double range = 0;        ///< Beyond this distance it is its far field, to the accuracy wanted.
  double bandwidth = 0;    ///< Beyond this wave number its Fourier transform does not matter.
                           /// Whether it will be summed for the values of a single layer alone.
                           /// Derivatives magnify a sum's errors.
  bool is_for_values = false;

  std::function<Radial(double r_square)> at;
  /// The Fourier transform of the residual kernel: the far field minus this one.
  std::function<double(double k_square)> residual_transform;
};

} // namespace ibim::internal
