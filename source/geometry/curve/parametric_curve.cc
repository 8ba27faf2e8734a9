#include <ibim/geometry/parametric_curve.h>

#include "geometry/curve/curve_shape.h"
#include "geometry/to_deal_ii.h"

namespace ibim {

template <int spacedim>
ParametricCurve<spacedim>::ParametricCurve(const std::array<std::string, spacedim> &coordinates,
                                           const double first, const double last,
                                           const std::optional<dealii::BoundingBox<spacedim>> &box)
    : Geometry<1, spacedim>(
          internal::make_curve({coordinates.begin(), coordinates.end()}, first, last,
                               box ? std::optional(internal::to_domain(*box)) : std::nullopt)) {}

template class ParametricCurve<2>;
template class ParametricCurve<3>;

} // namespace ibim
