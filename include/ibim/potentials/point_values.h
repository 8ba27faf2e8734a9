#pragma once

#include <deal.II/base/point.h>

#include <vector>

namespace ibim {

/// What to compute at some points.
enum class Wanted { values, values_and_gradients };

/// A potential at some points, in their order.
template <int dim>
struct PointValues {
  std::vector<double> values;
  std::vector<dealii::Tensor<1, dim>> gradients; ///< Empty unless they were wanted.
};

} // namespace ibim
