#include "geometry/shape.h"

namespace ibim::internal {
namespace {

class RestrictedShape : public Shape {
public:
  RestrictedShape(const std::shared_ptr<const Shape> &whole, const Region &kept)
      : Shape(ShapeFacts(*whole)), whole(whole), kept(kept) {
    region.intersect(kept);
  }

  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, const double precision) const override {
    whole->closest_points(targets, projections, n, scale, precision);
  }

  bool are_neighbors(const ClosestPoint &a, const ClosestPoint &b, const double h) const override {
    return whole->are_neighbors(a, b, h);
  }

  double excess(const ClosestPoint &projection) const override { return whole->excess(projection); }

  double beyond_rim(const ClosestPoint &projection) const override {
    return whole->beyond_rim(projection);
  }

  std::shared_ptr<const Shape> with_sharp_ends() const override {
    const std::shared_ptr<const Shape> sharp = whole->with_sharp_ends();
    return sharp ? restrict_to(sharp, kept) : nullptr;
  }

  std::shared_ptr<const Shape> united() const override {
    const std::shared_ptr<const Shape> one = whole->united();
    return one ? restrict_to(one, kept) : nullptr;
  }

  std::shared_ptr<Shape> with_panels(const Seams &new_seams) const override {
    const std::shared_ptr<const Shape> covered = whole->with_panels(new_seams);
    const auto result = covered ? std::make_shared<RestrictedShape>(covered, kept) : nullptr;
    return result && result->panels() != nullptr ? result : nullptr;
  }

  std::shared_ptr<const Panels> make_panels(const Region &all_kept) const override {
    return whole->make_panels(all_kept);
  }

private:
  std::shared_ptr<const Shape> whole;
  Region kept;
};

} // namespace

const Panels *Shape::panels() const {
  std::call_once(has_made_panels, [&] { own_panels = make_panels(region); });
  return own_panels.get();
}

std::shared_ptr<const Shape> restrict_to(const std::shared_ptr<const Shape> &shape,
                                         const Region &region) {
  return std::make_shared<RestrictedShape>(shape, region);
}

} // namespace ibim::internal
