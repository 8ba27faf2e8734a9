#pragma once

#include "near_field/boundary.h"

#include <deal.II/lac/full_matrix.h>

namespace ibim::internal {

/// The matrix of `single_layer` S + `double_layer` D, as BoundarySums applies it, for a
/// communicator of one.
dealii::FullMatrix<double> layer_matrix(const Boundary &boundary, const KernelPointer &kernel,
                                        double single_layer, double double_layer);

} // namespace ibim::internal
