#pragma once

#include <ibim/geometry/geometry.h>

#include <deal.II/base/table.h>
#include <ibim/geometry/inside_values.h>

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

/**
 * A level surface of the quintic spline through some samples. Error estimates are for this shape:
 * they cannot know how well it matches the one that was sampled.
 *
 * Away from the level the samples may be clamped, or NaN. If they have only two values, or up to
 * eight whole ones, the side that is inside is smoothed as a Segmentation is.
 */
template <int spacedim>
class SampledLevelSet : public Geometry<spacedim - 1, spacedim> {
public:
  /**
   * @param samples Not needed after the call.
   * @param level By default zero, or half way if the samples have only two values.
   * @param inside By default the side that does not hold most of the grid's border.
   * @throws InvalidInput if the samples do not cross the level, or are missing there.
   */
  explicit SampledLevelSet(const Samples<spacedim> &samples, std::optional<double> level = {},
                           std::optional<InsideValues> inside = {});
};

/// The samples that have one label, with a smooth boundary that keeps their volume. It is closed
/// where they touch the grid's border. A result's warnings say how it was smoothed.
template <int spacedim>
class Segmentation : public Geometry<spacedim - 1, spacedim> {
public:
  /// @throws InvalidInput, with the labels that there are, if no sample has this one.
  Segmentation(const Samples<spacedim> &labels, double label);
};

} // namespace ibim
