#include "geometry/sampled/capping/capped_shape.h"

#include <ibim/base/exceptions.h>

#include "geometry/sampled/capping/lifted_panels.h"
#include "geometry/zero_set.h"

namespace ibim::internal {
namespace {

class CappedShape : public Shape {
public:
  CappedShape(std::shared_ptr<const LiftedPanels> given_faces, Findings given_findings)
      : Shape({given_faces->domain.dim - 1, given_faces->domain}), faces(std::move(given_faces)) {
    findings = std::move(given_findings);
    sample_spacing = faces->spacing;
    has_only_panels = true;
    bytes = faces->bytes();
  }

  /// Each stays on the face where it starts, and is not found if it is beyond that face's edges.
  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, const double precision) const override {
    for (std::size_t i = 0; i < n; ++i) {
      ClosestPoint &at = projections[i];
      const Wall *const wall = wall_at(at);
      if (wall != nullptr)
        at = {targets[i] - wall->excess(targets[i]) * wall->normal, wall->normal, 0, {0}};
      else
        closest_zeros(*faces->field, &targets[i], &at, 1, scale, precision);
      if (wall != nullptr ? !holds(at.point) : !domain.contains(at.point))
        at.curvature = not_a_number;
    }
  }

  std::optional<bool> is_inside(const Vec3 &point) const override { return holds(point); }

  std::shared_ptr<const Panels> make_panels(const Region &kept) const override {
    if (!kept.is_everything())
      throw InvalidInput("A condition cannot cut a sampled level that is closed at the border. "
                         "Leave the border open, or crop the samples to the part that you want.");
    return faces;
  }

private:
  bool holds(const Vec3 &point) const {
    return domain.contains(point) && Jet::of(*faces->field, point).value < 0;
  }

  /// Null unless the point is on a cap.
  const Wall *wall_at(const ClosestPoint &at) const {
    for (const Wall &wall : domain.walls)
      if (at.normal == wall.normal && wall.excess(at.point) >= -domain.slack)
        return &wall;
    return nullptr;
  }

  std::shared_ptr<const LiftedPanels> faces;
};

} // namespace

std::shared_ptr<const Shape> capped_shape(const std::shared_ptr<const Field> &spline,
                                          Grid<float> samples, Findings findings) {
  const GridFrame frame = samples;
  return std::make_shared<CappedShape>(
      std::make_shared<LiftedPanels>(spline, frame, capped_polyhedron(*spline, std::move(samples))),
      std::move(findings));
}

} // namespace ibim::internal
