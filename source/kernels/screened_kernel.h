#pragma once

#include "kernels/kernel.h"

namespace ibim::internal {

/// exp(-kappa r) / (4 pi r), or K_0(kappa r) / (2 pi) in 2D. With no screening it is Laplace's.
/// @throws InvalidInput unless kappa is finite and not negative.
KernelPointer screened_kernel(unsigned int dim, double kappa);

} // namespace ibim::internal
