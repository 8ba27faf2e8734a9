#include <ibim/geometry/level_set.h>
#include <ibim/geometry/level_set_intersection.h>

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "geometry/formula/formula_shape.h"
#include "geometry/formula/intersection_shape.h"
#include "geometry/function/differenced_field.h"
#include "geometry/grid_search.h"
#include "geometry/to_deal_ii.h"
#include "geometry/tuning.h"
#include "geometry/zero_set.h"

#include <deal.II/base/function.h>
#include <deal.II/base/symmetric_tensor.h>

namespace ibim {
namespace {
using namespace internal;

/// A dealii::Function that has its own gradient and Hessian.
template <int spacedim>
class FunctionField : public Field {
public:
  explicit FunctionField(const dealii::Function<spacedim> &function)
      : Field(spacedim), function(function) {}

  void evaluate(const Points &points, const std::size_t n, double /*scale*/,
                Jets &jets) const override {
    jets = {};
    for (std::size_t i = 0; i < n; ++i) {
      const dealii::Point<spacedim> point = to_point<spacedim>(point_at(points, i));
      jets.value()[i] = function.value(point);
      const dealii::Tensor<1, spacedim> gradient = function.gradient(point);
      for (unsigned int axis = 0; axis < spacedim; ++axis)
        jets.gradient(axis)[i] = gradient[axis];
      const dealii::SymmetricTensor<2, spacedim> hessian = function.hessian(point);
      for (unsigned int pair = 0; pair < Jets::pairs.size(); ++pair)
        if (const auto [a, b] = Jets::pairs[pair]; b < spacedim)
          jets.hessian(pair)[i] = hessian[a][b];
    }
  }

private:
  const dealii::Function<spacedim> &function;
};

template <int spacedim, typename Callable>
BatchFunction point_by_point(const Callable &function) {
  return [function](const double *coordinates, const std::size_t n, double *values) {
    for (std::size_t i = 0; i < n; ++i) {
      dealii::Point<spacedim> point;
      for (unsigned int axis = 0; axis < spacedim; ++axis)
        point[axis] = coordinates[axis * n + i];
      values[i] = function(point);
    }
  };
}

/// The zero set of `field`, whose values are those of `function`, found on a grid over the domain.
std::shared_ptr<const Shape> searched_on_grid(const std::shared_ptr<const Field> &field,
                                              const BatchFunction &function, const Domain &domain) {
  using namespace tuning::seeds;
  const double n_cells = domain.dim == 2 ? level_set_cells_2d : level_set_cells_3d;
  SampleGrid grid{{domain.dim, {1, 1, 1}, domain.bounds.lower}};
  for (unsigned int axis = 0; axis < domain.dim; ++axis) {
    const double side = domain.bounds.extent()[axis];
    const double cells =
        std::max(least_cells, std::ceil(n_cells * side / domain.bounds.longest_side()));
    grid.size[axis] = static_cast<std::size_t>(cells) + 1;
    grid.steps[axis][axis] = side / cells;
  }
  grid.values.resize(grid.count());
  parallel_for(grid.values.size(), values_per_task,
               [&](const std::size_t begin, const std::size_t end) {
                 const std::size_t n = end - begin;
                 std::vector<double> coordinates(domain.dim * n);
                 for (std::size_t i = 0; i < n; ++i) {
                   const Vec3 position = grid.position(begin + i);
                   for (unsigned int axis = 0; axis < domain.dim; ++axis)
                     coordinates[axis * n + i] = position[axis];
                 }
                 function(coordinates.data(), n, &grid.values[begin]);
               });
  Findings findings{seeds_near(*field, crossings_of(grid), grid.spacing(), domain), {}};
  if (findings.seeds.empty())
    throw InvalidInput(
        concat("The level set does not pass smoothly through zero on a grid of ", n_cells,
               " cells along the box. Give a box that fits the shape closely, and a "
               "function that changes sign on it, with correct derivatives if they are used."));
  return std::make_shared<ZeroSet>(field, domain, std::move(findings));
}

template <int spacedim>
std::shared_ptr<const Shape> from_values(const typename LevelSet<spacedim>::Callable &function,
                                         const dealii::BoundingBox<spacedim> &box) {
  if (!function)
    throw InvalidInput("The level set is an empty std::function. Give it something to call.");
  return zero_set_of_function(point_by_point<spacedim>(function), to_domain(box));
}

template <int spacedim>
std::shared_ptr<const Shape> from_function(const dealii::Function<spacedim> &function,
                                           const dealii::BoundingBox<spacedim> &box,
                                           const Derivatives derivatives) {
  if (function.n_components != 1)
    throw InvalidInput(concat("The level set has ", function.n_components,
                              " components. Give a scalar function."));
  const BatchFunction values = point_by_point<spacedim>(
      [&function](const dealii::Point<spacedim> &point) { return function.value(point); });
  if (derivatives == Derivatives::by_differences)
    return zero_set_of_function(values, to_domain(box));
  return searched_on_grid(std::make_shared<FunctionField<spacedim>>(function), values,
                          to_domain(box));
}

} // namespace

std::shared_ptr<const Shape> internal::zero_set_of_function(const BatchFunction &function,
                                                            const Domain &domain) {
  return searched_on_grid(std::make_shared<DifferencedField>(domain.dim, function), function,
                          domain);
}

template <int spacedim>
LevelSet<spacedim>::LevelSet(const std::string &formula, const dealii::BoundingBox<spacedim> &box)
    : LevelSet(formula, box, Border::open) {}

template <int spacedim>
LevelSet<spacedim>::LevelSet(const std::string &formula, const dealii::BoundingBox<spacedim> &box,
                             const Border border)
    : Geometry<spacedim - 1, spacedim>(make_zero_set(formula, to_domain(box), border)) {}

template <int spacedim>
LevelSet<spacedim>::LevelSet(const Callable &function, const dealii::BoundingBox<spacedim> &box)
    : Geometry<spacedim - 1, spacedim>(from_values(function, box)) {}

template <int spacedim>
LevelSet<spacedim>::LevelSet(const dealii::Function<spacedim> &function,
                             const dealii::BoundingBox<spacedim> &box,
                             const Derivatives derivatives)
    : Geometry<spacedim - 1, spacedim>(from_function(function, box, derivatives)) {}

LevelSetIntersection::LevelSetIntersection(const std::string &first, const std::string &second,
                                           const dealii::BoundingBox<3> &box)
    : Geometry<1, 3>(make_intersection(first, second, to_domain(box))) {}

template class LevelSet<2>;
template class LevelSet<3>;

} // namespace ibim
