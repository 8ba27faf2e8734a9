#pragma once

#include <ibim/geometry/border.h>
#include <ibim/geometry/geometry.h>

#include <deal.II/base/function.h>

#include <functional>
#include <string>

namespace ibim {

/// Where the derivatives of a dealii::Function come from.
enum class Derivatives {
  by_differences, ///< From `value()` alone, at 25 or more calls a point in 3D.
  from_function   ///< From its `gradient()` and `hessian()`, which it must override.
};

/**
 * The zero set of a function in a box. Inside is where the function is negative, as in deal.II. It
 * need not be a distance, and has to be smooth only near its zero set.
 *
 * Every component of a formula's zero set is found, or a result's warnings name a place that could
 * not be decided. Other functions are searched for changes of sign on a grid with 64 cells along
 * the box's longest side (512 in 2D), so a component that fits between its nodes can be missed.
 * They are called from several threads at once, and also a little outside the box.
 *
 * The constructors throw InvalidInput if the function does not pass through zero in the box.
 */
template <int spacedim>
class LevelSet : public Geometry<spacedim - 1, spacedim> {
public:
  using Callable = std::function<double(const dealii::Point<spacedim> &)>;

  /// From a formula in `x`, `y` and `z`, such as `"x^2 + 4*y^2 - 1"`. It is differentiated exactly.
  /// `min`, `max` and `abs` make edges and corners, and cost no accuracy in integrals.
  LevelSet(const std::string &formula, const dealii::BoundingBox<spacedim> &box);
  template <typename = internal::ForStringView>
  LevelSet(const std::string_view formula, const dealii::BoundingBox<spacedim> &box)
      : LevelSet(std::string(formula), box) {}

  /// With Border::close the box's walls are faces too, wherever they are inside the formula's
  /// shape.
  LevelSet(const std::string &formula, const dealii::BoundingBox<spacedim> &box, Border border);

  /// From a lambda, which is copied.
  LevelSet(const Callable &function, const dealii::BoundingBox<spacedim> &box);

  /// From a function that must outlive this object and all that is made from it.
  LevelSet(const dealii::Function<spacedim> &function, const dealii::BoundingBox<spacedim> &box,
           Derivatives derivatives = Derivatives::by_differences);
  LevelSet(const dealii::Function<spacedim> &&, const dealii::BoundingBox<spacedim> &,
           Derivatives = Derivatives::by_differences) = delete;
};

} // namespace ibim
