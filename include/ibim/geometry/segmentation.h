#pragma once

#include <ibim/geometry/geometry.h>
#include <ibim/geometry/samples.h>

namespace ibim {

/// The samples that have one label, with a smooth boundary that keeps their volume. It is closed
/// where they touch the grid's border. A result's warnings say how it was smoothed.
template <int spacedim>
class Segmentation : public Geometry<spacedim - 1, spacedim> {
public:
  /// @throws InvalidInput, with the labels that there are, if no sample has this one.
  Segmentation(const Samples<spacedim> &labels, double label);
};

} // namespace ibim
