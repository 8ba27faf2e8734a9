#pragma once

#include <ibim/base/for_string_view.h>
#include <ibim/geometry/surface_point.h>

#include <deal.II/base/bounding_box.h>

#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace ibim {
namespace internal {
class Shape;
}

/**
 * A curve (`dim` = 1) or a surface (`dim` = 2) in `spacedim` dimensions, known through its closest
 * point map. The rest of ibim takes this class, and does not care where the shape came from.
 *
 * Derived classes add only constructors, so any of them may be copied into a Geometry. Copies are
 * cheap: they share one unchanging shape, and may be used from several threads.
 */
template <int dim, int spacedim = dim + 1>
class Geometry {
public:
  /// The box in which the shape was looked for.
  dealii::BoundingBox<spacedim> bounding_box() const;

  /**
   * The point of the shape that is closest to `point`. The signed distance, negative inside, is
   * `(point - result.point) * result.normal`.
   *
   * @throws InvalidInput if the shape is not smooth there.
   */
  SurfacePoint<spacedim> closest_point(const dealii::Point<spacedim> &point) const;

  /**
   * The part of the shape on which a formula in `x y z` is negative, or on which a comparison such
   * as `"z > 0.4"` holds. It has a rim, and solves take it as a screen. closest_point() still
   * answers for the whole shape.
   */
  Geometry where(const std::string &condition) const;
  template <typename = internal::ForStringView>
  Geometry where(const std::string_view condition) const {
    return where(std::string(condition));
  }

  /**
   * For a mesh whose parts touch or overlap: the boundary of their union, without the faces that
   * are buried or shared. For any other shape, that shape. Solves take this by themselves.
   *
   * @throws ResourceLimit if the parts cut each other into too many pieces.
   */
  Geometry united() const;

  /// For ibim's own use.
  const std::shared_ptr<const internal::Shape> &internal_shape() const { return implementation; }

  explicit Geometry(std::shared_ptr<const internal::Shape> shape)
      : implementation(std::move(shape)) {}

private:
  std::shared_ptr<const internal::Shape> implementation;
};

} // namespace ibim
