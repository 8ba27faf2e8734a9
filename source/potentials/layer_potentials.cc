#include <ibim/potentials/layer_potentials.h>

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "potentials/layer_sums.h"

#include <mutex>

namespace ibim {
namespace internal {

/// The sums of a rule with itself, set up when first used.
class SharedSums {
public:
  SharedSums(std::shared_ptr<const Rule> rule, const double max_bytes)
      : rule(std::move(rule)), max_bytes(max_bytes) {}

  std::vector<double> apply(const Densities &densities) {
    constexpr unsigned int typical_applications = 20;
    const std::lock_guard lock(mutex);
    if (!sums)
      sums.emplace(rule, rule->feet, typical_applications, max_bytes);
    std::vector<double> result = (*sums)(densities);
    for (std::size_t i = 0; i < result.size(); ++i)
      result[i] -= sums->defects()[i] * densities.double_layer[i];
    return result;
  }

  const std::shared_ptr<const Rule> rule;
  const double max_bytes;

private:
  std::mutex mutex;
  std::optional<LayerSums> sums;
};

} // namespace internal

namespace {
using namespace internal;
using Vector = dealii::Vector<double>;

dealii::LinearOperator<Vector> make_operator(const std::shared_ptr<SharedSums> &sums,
                                             const double single_layer, const double double_layer) {
  const std::size_t n = sums->rule->size();
  const auto apply = [=](const Vector &density) {
    if (density.size() != n)
      throw InvalidInput(concat("The density has ", density.size(),
                                " entries. Give one for each of the ", n, " nodes."));
    Densities densities{std::vector<double>(n), std::vector<double>(n)};
    for (std::size_t i = 0; i < n; ++i) {
      densities.single_layer[i] = single_layer * density[i];
      densities.double_layer[i] = double_layer * density[i];
    }
    const std::vector<double> result = sums->apply(densities);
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
    throw InvalidInput("A layer operator has no transpose. Use its assembled matrix.");
  };
  result.reinit_range_vector = result.reinit_domain_vector =
      [n](Vector &vector, const bool omit_zeroing) { vector.reinit(n, omit_zeroing); };
  return result;
}

} // namespace

template <int dim>
LayerPotentials<dim>::LayerPotentials(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                                      const std::optional<std::size_t> max_memory)
    : sums(std::make_shared<SharedSums>(quadrature.internal_rule(), memory_limit(max_memory))) {
  require_closed(*sums->rule);
}

template <int dim>
dealii::LinearOperator<Vector> LayerPotentials<dim>::single_layer() const {
  return make_operator(sums, 1, 0);
}

template <int dim>
dealii::LinearOperator<Vector> LayerPotentials<dim>::double_layer() const {
  return make_operator(sums, 0, 1);
}

template <int dim>
dealii::LinearOperator<Vector> LayerPotentials<dim>::combination(const double single_layer,
                                                                 const double double_layer) const {
  return make_operator(sums, single_layer, double_layer);
}

template <int dim>
dealii::FullMatrix<double> LayerPotentials<dim>::assemble(const double single_layer,
                                                          const double double_layer) const {
  const Rule &rule = *sums->rule;
  const std::size_t n = rule.size();
  require_memory(concat("A matrix of ", n, " rows"),
                 sizeof(double) * std::pow(static_cast<double>(n), 2), sums->max_bytes);
  dealii::FullMatrix<double> matrix(n, n);
  const Regularization regularization(rule.resolution);
  parallel_for(n, 16, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      double of_one = 0;
      for (const Patch &patch : rule.patches) {
        const RegularizedKernel kernel(dim, regularization.delta_in_cells * patch.spacing,
                                       regularization.n_terms);
        const double range = kernel.range(epsilon);
        for (std::size_t j = patch.begin; j < patch.end; ++j) {
          const Vec3 offset = rule.feet[i].point - rule.feet[j].point;
          const double r_square = norm_square(offset);
          const Radial g =
              r_square < range * range ? kernel(r_square) : laplace_kernel(dim, r_square);
          const double dipole = rule.weights[j] * g.slope * dot(offset, rule.feet[j].normal);
          matrix(i, j) = single_layer * rule.weights[j] * g.value + double_layer * dipole;
          of_one += dipole;
        }
      }
      matrix(i, i) -= double_layer * unit_defect(rule, of_one);
    }
  });
  return matrix;
}

template class LayerPotentials<2>;
template class LayerPotentials<3>;

} // namespace ibim
