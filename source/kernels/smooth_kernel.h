#pragma once

#include "kernels/kernel.h"

#include <functional>

namespace ibim::internal {

/// What a kernel will be summed for. Each derivative magnifies a sum's errors.
enum class SumUse { single_layer_values, values, gradients };

/// What a fast sum takes: a smooth function of the distance that becomes a Kernel, or zero, beyond
/// some range.
struct SmoothKernel {
  unsigned int dim = 3;
  KernelPointer far_field; ///< Null if it is zero.
  double range = 0;        ///< Beyond this distance it is its far field, to the accuracy wanted.
  double bandwidth = 0;    ///< Beyond this wave number its Fourier transform does not matter.
  SumUse use = SumUse::gradients;

  std::function<Radial(double r_square)> at;
  /// The Fourier transform of the residual kernel: the far field minus this one.
  std::function<double(double k_square)> residual_transform;
};

} // namespace ibim::internal
