#pragma once

#include "kernels/kernel.h"

namespace ibim::internal {

/// 1 / (4 pi r), or -log(r) / (2 pi) in 2D.
const KernelPointer &laplace_kernel(unsigned int dim);

} // namespace ibim::internal
