#include <ibim/potentials/layer_potentials.h>

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "potentials/boundary_sums.h"
#include "potentials/layer_matrix.h"
#include "potentials/to_deal_ii.h"

#include <mutex>

namespace ibim {
namespace internal {

/// The sums of a rule with itself, for one thread at a time.
class SharedSums {
public:
  SharedSums(std::shared_ptr<const Rule> rule, const double max_bytes)
      : boundary(std::move(rule)), max_bytes(max_bytes), memory(max_bytes), sums(boundary, memory) {
  }

  Traces apply(const Densities &densities, const bool with_fluxes) {
    const std::lock_guard lock(mutex);
    return sums(densities, with_fluxes);
  }

  const Boundary boundary;
  const double max_bytes;

private:
  MemoryBudget memory;
  std::mutex mutex;
  BoundarySums sums;
};

} // namespace internal

namespace {
using namespace internal;
using Vector = dealii::Vector<double>;

std::vector<double> scaled(const double factor, const Vector &density, const std::size_t n) {
  if (density.size() != n)
    throw InvalidInput(concat("The density has ", density.size(),
                              " entries. Give one for each of the ", n, " nodes."));
  std::vector<double> result(n);
  for (std::size_t i = 0; i < n; ++i) {
    if (!std::isfinite(density[i]))
      throw InvalidInput(concat("Entry ", i, " of the density is not finite. Give finite ones."));
    result[i] = factor * density[i];
  }
  return result;
}

dealii::LinearOperator<Vector>
make_operator(const std::size_t n, const std::function<std::vector<double>(const Vector &)> &map) {
  const auto apply = [map](const Vector &density) {
    const std::vector<double> result = map(density);
    return Vector(result.begin(), result.end());
  };
  dealii::LinearOperator<Vector> result;
  result.vmult = [apply](Vector &to, const Vector &from) { to = apply(from); };
  result.vmult_add = [apply, n](Vector &to, const Vector &from) {
    if (to.size() != n)
      throw InvalidInput(
          concat("The vector to add to has ", to.size(), " entries. Give one of ", n, "."));
    to += apply(from);
  };
  result.Tvmult = result.Tvmult_add = [](Vector &, const Vector &) {
    throw InvalidInput("A layer operator has no transpose. Use its adjoint, or its matrix.");
  };
  result.reinit_range_vector = result.reinit_domain_vector =
      [n](Vector &vector, const bool omit_zeroing) { vector.reinit(n, omit_zeroing); };
  return result;
}

} // namespace

template <int dim>
LayerPotentials<dim>::LayerPotentials(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                                      const std::optional<std::size_t> max_memory)
    : sums(std::make_shared<SharedSums>(quadrature.internal_rule(), memory_limit(max_memory))) {}

template <int dim>
dealii::LinearOperator<Vector> LayerPotentials<dim>::single_layer() const {
  return combination(1, 0);
}

template <int dim>
dealii::LinearOperator<Vector> LayerPotentials<dim>::double_layer() const {
  return combination(0, 1);
}

template <int dim>
dealii::LinearOperator<Vector> LayerPotentials<dim>::adjoint_double_layer() const {
  const std::size_t n = sums->boundary.size();
  return make_operator(n, [n, shared = sums](const Vector &density) {
    return shared->apply({scaled(1, density, n), {}}, true).fluxes;
  });
}

template <int dim>
dealii::LinearOperator<Vector> LayerPotentials<dim>::combination(const double single_layer,
                                                                 const double double_layer) const {
  const std::size_t n = sums->boundary.size();
  return make_operator(n, [=, shared = sums](const Vector &density) {
    Densities densities{scaled(single_layer, density, n), {}};
    if (double_layer != 0)
      densities.double_layer = scaled(double_layer, density, n);
    return shared->apply(densities, false).values;
  });
}

template <int dim>
dealii::FullMatrix<double> LayerPotentials<dim>::assemble(const double single_layer,
                                                          const double double_layer) const {
  const std::size_t n = sums->boundary.size();
  require_memory(concat("A matrix of ", n, " rows"),
                 sizeof(double) * std::pow(static_cast<double>(n), 2), sums->max_bytes);
  return layer_matrix(sums->boundary, single_layer, double_layer);
}

template <int dim>
PointValues<dim> LayerPotentials<dim>::evaluate(const Vector &single_layer_density,
                                                const Vector &double_layer_density,
                                                const std::vector<dealii::Point<dim>> &points,
                                                const Wanted wanted, const Side limit) const {
  const Boundary &boundary = sums->boundary;
  Densities densities{std::vector<double>(boundary.size()), {}};
  if (single_layer_density.size() > 0)
    densities.single_layer = scaled(1, single_layer_density, boundary.size());
  if (double_layer_density.size() > 0)
    densities.double_layer = scaled(1, double_layer_density, boundary.size());
  const TargetOptions options{wanted == Wanted::values_and_gradients, limit,
                              boundary.rule->shape->domain.slack};
  return to_point_values<dim>(
      TargetSums(boundary, to_targets(points), options, 1, sums->max_bytes)(densities));
}

template class LayerPotentials<2>;
template class LayerPotentials<3>;

} // namespace ibim
