#include <ibim/geometry/surface_function.h>

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "geometry/node_function.h"
#include "geometry/to_deal_ii.h"

#include <deal.II/base/function.h>

namespace ibim {
using namespace internal;

template <int spacedim>
SurfaceFunction<spacedim>::SurfaceFunction(const double constant)
    : implementation(std::make_shared<NodeFunction>(spacedim, constant)) {}

template <int spacedim>
SurfaceFunction<spacedim>::SurfaceFunction(const std::string &formula)
    : implementation(std::make_shared<NodeFunction>(spacedim, formula)) {}

template <int spacedim>
SurfaceFunction<spacedim>::SurfaceFunction(const dealii::Function<spacedim> &function)
    : implementation(std::make_shared<NodeFunction>(
          spacedim,
          [&function](const ClosestPoint *projections, const std::size_t n, double *values) {
            std::vector<dealii::Point<spacedim>> points(n);
            std::transform(projections, projections + n, points.begin(),
                           [](const ClosestPoint &projection) {
                             return to_point<spacedim>(projection.point);
                           });
            std::vector<double> found(n);
            function.value_list(points, found);
            std::copy_n(found.begin(), n, values);
          },
          false)) {
  if (function.n_components != 1)
    throw InvalidInput(concat("A function on the shape has ", function.n_components,
                              " components. Give a scalar function."));
}

template <int spacedim>
SurfaceFunction<spacedim>::SurfaceFunction(const dealii::Vector<double> &node_values)
    : implementation(std::make_shared<NodeFunction>(
          spacedim, std::vector(node_values.begin(), node_values.end()))) {}

template <int spacedim>
std::string SurfaceFunction<spacedim>::to_string(const char *const formula) {
  if (formula == nullptr)
    throw InvalidInput("The formula is a null pointer. Give its text, or a number.");
  return formula;
}

template <int spacedim>
std::shared_ptr<const NodeFunction>
SurfaceFunction<spacedim>::wrap(std::function<double(const SurfacePoint<spacedim> &)> function) {
  return std::make_shared<NodeFunction>(
      spacedim,
      [function = std::move(function)](const ClosestPoint *projections, const std::size_t n,
                                       double *values) {
        for (std::size_t i = 0; i < n; ++i)
          values[i] = function(to_surface_point<spacedim>(projections[i]));
      },
      false);
}

template <int spacedim>
double SurfaceFunction<spacedim>::operator()(const SurfacePoint<spacedim> &at) const {
  const ClosestPoint projection{
      to_vec3(at.point), to_vec3(at.normal), at.curvature, {at.gaussian_curvature}};
  return (*implementation)({projection}, "function")[0];
}

template class SurfaceFunction<2>;
template class SurfaceFunction<3>;

} // namespace ibim
