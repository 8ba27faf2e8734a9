#pragma once

#include <ibim/geometry/border.h>
#include <ibim/geometry/geometry.h>
#include <ibim/geometry/inside_values.h>
#include <ibim/geometry/samples.h>

#include <optional>

namespace ibim {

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
   * @param inside By default the side that does not hold most of the grid's border. But if a
   * mask's least or greatest value is zero, it is the side without the zeros, unless that fills the
   * whole border.
   * @param border By default a mask is closed at the grid's border, and a function's level is open.
   * A level that is closed gets flat caps through the outermost samples, with sharp edges. It
   * cannot then be cut with `where()`.
   * @throws InvalidInput if the samples do not cross the level or are missing there.
   */
  explicit SampledLevelSet(const Samples<spacedim> &samples, std::optional<double> level = {},
                           std::optional<InsideValues> inside = {},
                           std::optional<Border> border = {});
};

} // namespace ibim
