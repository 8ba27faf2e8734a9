#pragma once

#include <ibim/geometry/border.h>
#include <ibim/geometry/geometry.h>
#include <ibim/geometry/samples.h>

namespace ibim {

/// Chooses the samples above a threshold for a Segmentation.
struct MaskAbove {
  explicit MaskAbove(const double threshold) : threshold(threshold) {}

  double threshold;
};

/**
 * Some of the voxels around a grid's samples, with a smooth boundary. Each connected piece of them
 * keeps its volume to 1%, however thin it is. A single voxel is left out, and NaN is outside. A
 * result's warnings say how it was smoothed, and where a piece could not be kept.
 *
 * Where the voxels reach the grid's border, Border::close caps them half a step beyond the last
 * samples. With Border::open their boundary ends at those samples.
 */
template <int spacedim>
class Segmentation : public Geometry<spacedim - 1, spacedim> {
public:
  /// The samples that have one label.
  /// @throws InvalidInput, with the labels that there are, if no sample has this one.
  Segmentation(const Samples<spacedim> &labels, double label, Border border = Border::close);

  /// Those above a threshold, as in a scan whose background has been set to zero.
  /// @throws InvalidInput if there are none.
  Segmentation(const Samples<spacedim> &samples, MaskAbove above, Border border = Border::close);
};

} // namespace ibim
