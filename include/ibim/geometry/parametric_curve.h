#pragma once

#include <ibim/geometry/geometry.h>

#include <array>
#include <optional>
#include <tuple>

namespace ibim {

/**
 * A curve whose coordinates are formulas in `t`, used through its closest point map.
 *
 *     const ibim::ParametricCurve<3> helix({"cos(t)", "sin(t)", "t/4"}, 0, 10);
 *
 * It is closed if its ends meet with the same first two derivatives; in 2D its normals then point
 * outwards. The normals of an open curve in 2D point to the right of its direction. For full
 * accuracy an open curve's formulas should go on smoothly a little beyond its ends.
 */
template <int spacedim>
class ParametricCurve : public Geometry<1, spacedim> {
public:
  /// With a `box`, only the part in it is taken.
  ParametricCurve(const std::array<std::string, spacedim> &coordinates, double first, double last,
                  const std::optional<dealii::BoundingBox<spacedim>> &box = {});
  template <typename = internal::ForStringView>
  ParametricCurve(const std::array<std::string_view, spacedim> &coordinates, const double first,
                  const double last, const std::optional<dealii::BoundingBox<spacedim>> &box = {})
      : ParametricCurve(
            std::apply([](const auto... each) { return std::array{std::string(each)...}; },
                       coordinates),
            first, last, box) {}
};

} // namespace ibim
