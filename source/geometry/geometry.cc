#include <ibim/geometry/geometry.h>

#include <ibim/base/exceptions.h>

#include "base/batch.h"
#include "base/text.h"
#include "geometry/to_deal_ii.h"
#include "geometry/tuning.h"

namespace ibim {
namespace {
using namespace internal;

/// The best of the local searches from the seeds nearest to `target`.
ClosestPoint closest_projection(const Shape &shape, const Vec3 &target) {
  std::vector<Seed> seeds(std::min(batch_size, shape.findings.seeds.size()));
  std::partial_sort_copy(shape.findings.seeds.begin(), shape.findings.seeds.end(), seeds.begin(),
                         seeds.end(), [&](const Seed &a, const Seed &b) {
                           return norm(a.projection.point - target) <
                                  norm(b.projection.point - target);
                         });
  ClosestPoint best = seeds[0].projection;
  best.curvature = not_a_number;
  for (Seed &seed : seeds) {
    shape.closest_points(&target, &seed.projection, 1, seed.size, tuning::newton::full_precision);
    if (seed.projection.found() && shape.excess(seed.projection) <= shape.domain.slack &&
        norm(seed.projection.point - target) <= norm(best.point - target) + shape.domain.slack)
      best = seed.projection;
  }
  return best;
}

} // namespace

template <int dim, int spacedim>
dealii::BoundingBox<spacedim> Geometry<dim, spacedim>::bounding_box() const {
  return to_bounding_box<spacedim>(implementation->domain.bounds);
}

template <int dim, int spacedim>
SurfacePoint<spacedim>
Geometry<dim, spacedim>::closest_point(const dealii::Point<spacedim> &point) const {
  if (implementation->is_tied_to_grid)
    throw InvalidInput(
        "This shape's closest points are known only at its samples. Read them there.");
  const std::shared_ptr<const Shape> sharp = implementation->with_sharp_ends();
  const ClosestPoint projection =
      closest_projection(sharp ? *sharp : *implementation, to_vec3(point));
  if (!projection.found())
    throw InvalidInput(concat("The point ", point_text(point, spacedim),
                              " has no closest point at which the shape is smooth and in its box. "
                              "Ask for a point nearer to a smooth part."));
  return to_surface_point<spacedim>(implementation->plain(projection));
}

template <int dim, int spacedim>
Geometry<dim, spacedim> Geometry<dim, spacedim>::where(const std::string &condition) const {
  return Geometry(restrict_to(implementation, parse_region(spacedim, condition)));
}

template <int dim, int spacedim>
Geometry<dim, spacedim> Geometry<dim, spacedim>::united() const {
  std::shared_ptr<const Shape> one = implementation->united();
  return one ? Geometry(std::move(one)) : *this;
}

template class Geometry<1, 2>;
template class Geometry<1, 3>;
template class Geometry<2, 3>;

} // namespace ibim
