#pragma once

#include <ibim/geometry/geometry.h>

#include <deal.II/base/table.h>

#include <array>
#include <optional>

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

/// Which side of a level is inside.
enum class InsideValues { below, above };

/// A level surface of the quintic spline through some samples. Error estimates are for this
/// shape: they cannot know how well it matches the one that was sampled.
template <int spacedim>
class SampledLevelSet : public Geometry<spacedim - 1, spacedim> {
public:
  /**
   * @param samples Not needed after the call.
   * @param level By default zero, or half way if the samples have only two values.
   * @param inside By default the side that does not hold most of the grid's border.
   * @throws InvalidInput if a sample is not finite, or the samples do not cross the level.
   */
  explicit SampledLevelSet(const Samples<spacedim> &samples, std::optional<double> level = {},
                           std::optional<InsideValues> inside = {});
};

} // namespace ibim
