#include <ibim/potentials/layer_potentials.h>

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "kernels/laplace_kernel.h"
#include "potentials/boundary_sums.h"
#include "potentials/layer_matrix.h"
#include "potentials/to_deal_ii.h"

#include <mutex>

namespace ibim {
namespace internal {

/// The sums of a rule with itself, for one thread at a time.
class SharedSums {
public:
  SharedSums(const std::shared_ptr<const Rule> &rule, const double max_bytes)
      : boundary(rule), max_bytes(max_bytes), memory(max_bytes), sums(boundary, memory) {}

  Traces apply(const Densities &densities, const bool with_fluxes, const bool with_diagonal) {
    const std::lock_guard lock(mutex);
    return sums(with_diagonal ? sums.with_diagonal(kernel) : kernel, densities, with_fluxes);
  }

  const Boundary boundary;
  const KernelPointer kernel = laplace_kernel(boundary.dim());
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

std::vector<double> scaled(const double factor, const dealii::ArrayView<const double> &density,
                           const std::size_t n) {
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

} // namespace

template <int dim>
LayerPotentials<dim>::LayerPotentials(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                                      const std::optional<std::size_t> max_memory)
    : quadrature(quadrature) {
  const Communicator &comm = quadrature.internal_rule()->comm();
  sums = comm.together([&] {
    return std::make_shared<SharedSums>(quadrature.internal_rule(), comm.memory_limit(max_memory));
  });
}

template <int dim>
void LayerPotentials<dim>::apply(const Layers &layers,
                                 const dealii::ArrayView<const double> &density,
                                 const dealii::ArrayView<double> &image) const {
  const std::size_t n = sums->boundary.size();
  sums->boundary.comm().together([&] {
    if (image.size() != n)
      throw InvalidInput(
          concat("The vector to add to has ", image.size(), " entries. Give one of ", n, "."));
    Densities densities{scaled(layers.single_factor, density, n), {}};
    if (layers.double_factor != 0) {
      sums->boundary.require_closed("a double layer");
      densities.double_layer = scaled(layers.double_factor, density, n);
    }
    const Traces traces = sums->apply(densities, layers.is_flux, layers.has_diagonal);
    for (std::size_t i = 0; i < n; ++i)
      image[i] += (layers.is_flux ? traces.fluxes : traces.values)[i];
  });
}

template <int dim>
dealii::FullMatrix<double> LayerPotentials<dim>::assemble(const double single_layer,
                                                          const double double_layer) const {
  const std::size_t n = sums->boundary.size();
  if (!sums->boundary.comm().is_alone())
    throw InvalidInput(
        "The quadrature is shared between ranks, and has no matrix. Use the operators.");
  if (double_layer != 0)
    sums->boundary.require_closed("a double layer");
  require_memory(concat("A matrix of ", n, " rows"),
                 sizeof(double) * std::pow(static_cast<double>(n), 2), sums->max_bytes);
  return layer_matrix(sums->boundary, sums->kernel, single_layer, double_layer);
}

template <int dim>
PointValues<dim> LayerPotentials<dim>::evaluate(const Vector &single_layer_density,
                                                const Vector &double_layer_density,
                                                const std::vector<dealii::Point<dim>> &points,
                                                const Wanted wanted, const Side limit) const {
  const Boundary &boundary = sums->boundary;
  const Communicator &comm = boundary.comm();
  return comm.together([&] {
    Densities densities{std::vector<double>(boundary.size()), {}};
    if (comm.any(single_layer_density.size() > 0))
      densities.single_layer =
          scaled(1, {single_layer_density.data(), single_layer_density.size()}, boundary.size());
    if (comm.any(double_layer_density.size() > 0)) {
      boundary.require_closed("a double layer");
      densities.double_layer =
          scaled(1, {double_layer_density.data(), double_layer_density.size()}, boundary.size());
    }
    const TargetOptions options{any_wants_gradients(comm, wanted), limit,
                                boundary.rule->shape->domain.slack};
    return to_point_values<dim>(TargetSums(boundary, sums->kernel, to_targets(points), options, 1,
                                           sums->max_bytes)(densities),
                                wanted);
  });
}

template class LayerPotentials<2>;
template class LayerPotentials<3>;

} // namespace ibim
