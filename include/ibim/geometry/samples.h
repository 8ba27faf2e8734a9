#pragma once

#include <deal.II/base/bounding_box.h>
#include <deal.II/base/table.h>

#include <array>

namespace ibim {

/// Values on a uniform grid: `values(i, j, k)` is at `origin + i steps[0] + j steps[1] + k
/// steps[2]`. The steps may differ in length, and need not follow the axes.
template <int spacedim>
struct Samples {
  /// With the first sample at the origin, and unit steps along the axes.
  explicit Samples(dealii::Table<spacedim, double> values);

  /// With the first and the last sample at the corners of `box`.
  Samples(dealii::Table<spacedim, double> values, const dealii::BoundingBox<spacedim> &box);

  dealii::Table<spacedim, double> values;
  dealii::Point<spacedim> origin;
  std::array<dealii::Tensor<1, spacedim>, spacedim> steps;
};

} // namespace ibim
