#include <ibim/quadrature/implicit_surface_quadrature.h>

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"

#include "geometry/to_deal_ii.h"
#include "quadrature/make_rule.h"

#include <deal.II/non_matching/immersed_surface_quadrature.h>

namespace ibim {
namespace {
using namespace internal;

void require(const bool is_valid, const char *name, const double value, const char *valid_values) {
  if (!is_valid)
    throw InvalidInput(concat("The ", name, " is ", value, ". Give ", valid_values, "."));
}

std::shared_ptr<const Rule> checked_rule(std::shared_ptr<const Shape> shape, Resolution resolution,
                                         const Resources &resources) {
  const double spacing = resolution.spacing.value_or(1);
  require(spacing > 0 && spacing < infinity, "spacing", spacing, "a positive length");
  const double cells = resolution.cells_per_radius;
  require(cells > 0 && cells < infinity, "number of cells per radius", cells, "a positive number");
  const double width = resolution.half_width_in_cells;
  require(width >= 1 && width <= 100, "tube's half width in cells", width,
          "a number from 1 to 100");
  require(resolution.sharpness >= 0.1 && resolution.sharpness <= 1, "kernel's sharpness",
          resolution.sharpness, "a number from 0.1 to 1");
  const double length = resolution.half_width.value_or(1);
  require(length > 0 && length < infinity, "tube's half width", length, "a positive length");
  if (shape->is_tied_to_grid) {
    require(!resolution.spacing || std::abs(spacing / shape->sample_spacing - 1) < 1e-12, "spacing",
            spacing, "that of the samples, or none");
    resolution.spacing = shape->sample_spacing;
  }
  require(!resolution.half_width || resolution.spacing, "tube's half width", length,
          "a spacing with it");
  // The paper's schemes find a curve's ends from the kink in its closest point map.
  if (resolution.jacobian.value_or(Jacobian::exact) != Jacobian::exact)
    if (std::shared_ptr<const Shape> sharp = shape->with_sharp_ends())
      shape = std::move(sharp);
  const Communicator comm(resources.communicator);
  const double max_bytes = comm.memory_limit(resources.max_memory);
  return comm.together([&] {
    const GridPlan plan{resolution};
    if (std::shared_ptr<const Shape> united = plan.is_for_layers() ? shape->united() : nullptr)
      shape = std::move(united);
    std::shared_ptr<const Rule> rule =
        make_rule(shape, plan.survey(*shape, comm, max_bytes), plan, comm, max_bytes);
    require_nodes(*rule);
    return rule;
  });
}

std::size_t checked_index(const Rule &rule, const std::size_t i) {
  if (i >= rule.size())
    throw InvalidInput(concat("There is no node ", i, " in a quadrature of ", rule.size(),
                              ". Give an index below size()."));
  return i;
}

} // namespace

template <int dim, int spacedim>
ImplicitSurfaceQuadrature<dim, spacedim>::ImplicitSurfaceQuadrature(
    const Geometry<dim, spacedim> &geometry, const Resolution &resolution,
    const Resources &resources)
    : rule(checked_rule(geometry.internal_shape(), resolution, resources)) {}

template <int dim, int spacedim>
dealii::IndexSet ImplicitSurfaceQuadrature<dim, spacedim>::locally_owned_nodes() const {
  if (rule->n_nodes >= dealii::numbers::invalid_dof_index)
    throw ResourceLimit(
        "There are more nodes than deal.II can number. Build it with 64-bit indices.");
  dealii::IndexSet nodes(rule->n_nodes);
  nodes.add_range(rule->first_node, rule->first_node + rule->size());
  nodes.compress();
  return nodes;
}

template <int dim, int spacedim>
MPI_Comm ImplicitSurfaceQuadrature<dim, spacedim>::communicator() const {
  return rule->comm().mpi();
}

template <int dim, int spacedim>
std::size_t ImplicitSurfaceQuadrature<dim, spacedim>::size() const {
  return rule->size();
}

template <int dim, int spacedim>
dealii::Point<spacedim> ImplicitSurfaceQuadrature<dim, spacedim>::point(const std::size_t i) const {
  return surface_point(i).point;
}

template <int dim, int spacedim>
dealii::Tensor<1, spacedim>
ImplicitSurfaceQuadrature<dim, spacedim>::normal_vector(const std::size_t i) const {
  return surface_point(i).normal;
}

template <int dim, int spacedim>
SurfacePoint<spacedim>
ImplicitSurfaceQuadrature<dim, spacedim>::surface_point(const std::size_t i) const {
  return to_surface_point<spacedim>(rule->shape->plain(rule->nodes[checked_index(*rule, i)]));
}

template <int dim, int spacedim>
double ImplicitSurfaceQuadrature<dim, spacedim>::weight(const std::size_t i) const {
  return rule->weights[checked_index(*rule, i)];
}

template <int dim, int spacedim>
unsigned int ImplicitSurfaceQuadrature<dim, spacedim>::component(const std::size_t i) const {
  return rule->components[checked_index(*rule, i)];
}

template <int dim, int spacedim>
unsigned int ImplicitSurfaceQuadrature<dim, spacedim>::n_components() const {
  return rule->n_components();
}

template <int dim, int spacedim>
dealii::Vector<double>
ImplicitSurfaceQuadrature<dim, spacedim>::values(const SurfaceFunction<spacedim> &function) const {
  const std::vector<double> result = rule->values(function.internal_function(), "function").values;
  return dealii::Vector<double>(result.begin(), result.end());
}

template <int dim, int spacedim>
dealii::NonMatching::ImmersedSurfaceQuadrature<spacedim>
ImplicitSurfaceQuadrature<dim, spacedim>::to_deal_ii() const {
  if (!rule->shape->is_oriented)
    throw InvalidInput("This shape has no normals, which deal.II's class needs. Take point() and "
                       "weight() instead.");
  std::vector<dealii::Point<spacedim>> points(size());
  std::vector<dealii::Tensor<1, spacedim>> normals(size());
  for (std::size_t i = 0; i < size(); ++i) {
    points[i] = point(i);
    normals[i] = normal_vector(i);
  }
  return {points, rule->weights, normals};
}

template class ImplicitSurfaceQuadrature<1, 2>;
template class ImplicitSurfaceQuadrature<1, 3>;
template class ImplicitSurfaceQuadrature<2, 3>;

} // namespace ibim
