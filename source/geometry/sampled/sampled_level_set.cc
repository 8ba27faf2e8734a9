#include <ibim/geometry/sampled_level_set.h>
#include <ibim/geometry/segmentation.h>

#include "geometry/sampled/sampled_shape.h"
#include "geometry/to_deal_ii.h"

namespace ibim {
using namespace internal;

template <int spacedim>
Samples<spacedim>::Samples(dealii::Table<spacedim, double> values) : values(std::move(values)) {
  for (unsigned int axis = 0; axis < spacedim; ++axis)
    steps[axis][axis] = 1;
}

template <int spacedim>
Samples<spacedim>::Samples(dealii::Table<spacedim, double> values,
                           const dealii::BoundingBox<spacedim> &box)
    : values(std::move(values)), origin(box.get_boundary_points().first) {
  const Domain checked(spacedim, Box{to_vec3(origin), to_vec3(box.get_boundary_points().second)});
  for (unsigned int axis = 0; axis < spacedim; ++axis)
    steps[axis][axis] =
        checked.bounds.extent()[axis] / (static_cast<double>(this->values.size(axis)) - 1);
}

template <int spacedim>
SampledLevelSet<spacedim>::SampledLevelSet(const Samples<spacedim> &samples,
                                           const std::optional<double> level,
                                           const std::optional<InsideValues> inside,
                                           const std::optional<Border> border)
    : Geometry<spacedim - 1, spacedim>(level_of(to_view(samples), level, inside, border)) {}

template <int spacedim>
Segmentation<spacedim>::Segmentation(const Samples<spacedim> &labels, const double label,
                                     const Border border)
    : Geometry<spacedim - 1, spacedim>(label_of(to_view(labels), label, border)) {}

template <int spacedim>
Segmentation<spacedim>::Segmentation(const Samples<spacedim> &samples, const MaskAbove above,
                                     const Border border)
    : Geometry<spacedim - 1, spacedim>(samples_above(to_view(samples), above.threshold, border)) {}

template struct Samples<2>;
template struct Samples<3>;
template class SampledLevelSet<2>;
template class SampledLevelSet<3>;
template class Segmentation<2>;
template class Segmentation<3>;

} // namespace ibim
