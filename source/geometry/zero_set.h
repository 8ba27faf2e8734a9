#pragma once

#include "geometry/jet.h"
#include "geometry/shape.h"

#include <memory>

namespace ibim::internal {

/// The unit normal and the curvatures of the level set through a point, from the jet there.
ClosestPoint level_set_geometry(const Vec3 &point, const Jet &jet, unsigned int dim);

/// Shape::closest_points() for the zero set of `field`. A start need not be on it: one whose
/// normal is zero is just a point near it.
void closest_zeros(const Field &field, const Vec3 *targets, ClosestPoint *projections,
                   std::size_t n, double scale, double precision);

/// The zero set of a field, as a Shape.
class ZeroSet : public Shape {
public:
  ZeroSet(std::shared_ptr<const Field> field, const Domain &domain, Findings findings,
          const double sample_spacing = 0)
      : Shape({domain.dim - 1, domain}), field(std::move(field)) {
    this->findings = std::move(findings);
    this->sample_spacing = sample_spacing;
    run_length = this->field->run_length;
  }

  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, const double precision) const override {
    closest_zeros(*field, targets, projections, n, scale, precision);
  }

private:
  std::shared_ptr<const Field> field;
};

} // namespace ibim::internal
