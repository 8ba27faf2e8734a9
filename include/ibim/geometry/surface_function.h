#pragma once

#include <ibim/geometry/surface_point.h>

#include <deal.II/base/function.h>
#include <deal.II/lac/vector.h>

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace ibim {
namespace internal {
class NodeFunction;
}

/**
 * A function on a curve or a surface: an integrand, or boundary data. The constructors are
 * implicit, so a number, a formula, a lambda or a dealii::Function can stand wherever one is
 * asked for. ibim calls a caller's code on the caller's thread only.
 */
template <int spacedim>
class SurfaceFunction {
  template <typename Callable>
  static constexpr bool takes_point =
      std::is_invocable_r_v<double, Callable, const dealii::Point<spacedim> &>;
  template <typename Callable>
  static constexpr bool is_callable =
      std::disjunction_v<std::bool_constant<takes_point<Callable>>,
                         std::is_invocable_r<double, Callable, const SurfacePoint<spacedim> &>>;
  template <typename Text>
  static constexpr bool is_text =
      std::is_convertible_v<const Text &, std::string_view> && !std::is_null_pointer_v<Text>;

public:
  SurfaceFunction(double constant);

  /// A formula in `x y z`, the normal `nx ny nz`, `curvature` and `gaussian_curvature`.
  SurfaceFunction(const std::string &formula);

  /// The same from a literal, a pointer to characters or a std::string_view. As a template it does
  /// not take the number 0 for a null pointer.
  template <typename Text, std::enable_if_t<is_text<Text>, bool> = true>
  SurfaceFunction(const Text &formula) : SurfaceFunction(to_string(formula)) {}

  /// A function that must outlive this object and all that is made from it. Each rank calls its
  /// `value_list()` once for each grid, so it may be another LaplaceSolution.
  SurfaceFunction(const dealii::Function<spacedim> &function);
  SurfaceFunction(const dealii::Function<spacedim> &&) = delete;

  /// Values at the nodes of one quadrature, which are copied. They serve with that quadrature only.
  SurfaceFunction(const dealii::Vector<double> &node_values);

  /// A lambda, which is copied. It takes a dealii::Point or a SurfacePoint.
  template <typename Callable,
            typename = std::enable_if_t<is_callable<Callable> &&
                                        !std::is_same_v<Callable, SurfaceFunction>>>
  SurfaceFunction(Callable function)
      : implementation(
            wrap([function = std::move(function)](const SurfacePoint<spacedim> &at) mutable {
              if constexpr (takes_point<Callable>)
                return function(at.point);
              else
                return function(at);
            })) {}

  /// @throws InvalidInput if the value is not finite.
  double operator()(const SurfacePoint<spacedim> &at) const;

  /// For ibim's own use.
  explicit SurfaceFunction(std::shared_ptr<const internal::NodeFunction> function)
      : implementation(std::move(function)) {}
  const internal::NodeFunction &internal_function() const { return *implementation; }

private:
  /// @throws InvalidInput if it is null.
  static std::string to_string(const char *formula);
  static std::string to_string(const std::string_view formula) { return std::string(formula); }

  static std::shared_ptr<const internal::NodeFunction>
  wrap(std::function<double(const SurfacePoint<spacedim> &)> function);

  std::shared_ptr<const internal::NodeFunction> implementation;
};

} // namespace ibim
