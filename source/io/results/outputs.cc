#include "io/results/outputs.h"

#include <ibim/io/write_csv.h>
#include <ibim/io/write_dx.h>
#include <ibim/io/write_vti.h>
#include <ibim/io/write_vtu.h>

#include "geometry/to_deal_ii.h"
#include "io/files.h"
#include "quadrature/rule.h"

namespace ibim::internal {
namespace {

/// @param others The further endings that the caller knows, for the message.
void require_node_format(const std::filesystem::path &file, const std::string &others) {
  if (const std::string ending = ending_of(file); ending != ".csv" && ending != ".vtu")
    throw InvalidInput(concat("Cannot write '", file.string(),
                              "': this result has no file with that ending. Give a name that ends "
                              "in ",
                              others, ", .csv or .vtu."));
}

template <int dim, int spacedim>
void write_nodes(const std::filesystem::path &file,
                 const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
                 const NamedFields &fields) {
  ending_of(file) == ".csv" ? write_csv(file, quadrature, fields)
                            : write_vtu(file, quadrature, fields);
}

} // namespace

template <int dim>
void write_solution(const std::filesystem::path &file, const LaplaceSolution<dim> &u,
                    const SolutionView<dim> &view) {
  const std::shared_ptr<const Rule> rule = u.quadrature().internal_rule();
  const dealii::BoundingBox<dim> box = view.box.value_or(
      to_bounding_box<dim>(rule->bounds.widened(rule->bounds.longest_side() / 2)));
  const std::string ending = ending_of(file);
  if (ending == ".png")
    return write_png(file, u, view.palette);
  if constexpr (dim == 3)
    if (ending == ".dx")
      return write_dx(file, u, box, view.n_samples);
  if (ending == ".vti")
    return write_vti(file, u, box, view.n_samples, view.wanted);
  require_node_format(file, dim == 3 ? ".png, .vti, .dx" : ".png, .vti");
  NamedFields fields{{"potential", u.boundary_values()},
                     {"normal_derivative", u.normal_derivatives()}};
  if (rule->has_boundary) {
    auto [front, back] = u.surface_charges();
    fields["charge_front"] = std::move(front);
    fields["charge_back"] = std::move(back);
  }
  write_nodes(file, u.quadrature(), fields);
}

template <int dim>
TargetValues<dim>::TargetValues(const LaplaceSolution<dim> &u,
                                std::vector<dealii::Point<dim>> points)
    : points(std::move(points)), found(u.at_targets()) {
  if (!u.side())
    induced = u.induced().at_targets().values;
}

template <int dim>
void TargetValues<dim>::write_table(const std::filesystem::path &file) const {
  const auto column = [](const std::vector<double> &values) {
    return dealii::Vector<double>(values.begin(), values.end());
  };
  NamedFields fields{{"potential", column(found.values)}};
  if (induced)
    fields["potential_induced"] = column(*induced);
  for (unsigned int axis = 0; axis < dim && !found.gradients.empty(); ++axis) {
    dealii::Vector<double> &field = fields[concat("potential_gradient_", "xyz"[axis])];
    field.reinit(points.size());
    for (std::size_t i = 0; i < field.size(); ++i)
      field[i] = found.gradients[i][axis];
  }
  write_csv(file, points, fields);
}

template <int dim, int spacedim>
void write_integrands(const std::filesystem::path &file,
                      const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
                      const std::vector<SurfaceFunction<spacedim>> &integrands) {
  if (ending_of(file) == ".png")
    return write_png(file, quadrature, quadrature.values(integrands.at(0)));
  require_node_format(file, ".png");
  NamedFields fields;
  for (std::size_t k = 0; k < integrands.size(); ++k)
    fields[k == 0 ? "integrand" : concat("integrand_", k + 1)] = quadrature.values(integrands[k]);
  write_nodes(file, quadrature, fields);
}

template void write_solution(const std::filesystem::path &, const LaplaceSolution<2> &,
                             const SolutionView<2> &);
template void write_solution(const std::filesystem::path &, const LaplaceSolution<3> &,
                             const SolutionView<3> &);
template struct TargetValues<2>;
template struct TargetValues<3>;
template void write_integrands(const std::filesystem::path &,
                               const ImplicitSurfaceQuadrature<1, 2> &,
                               const std::vector<SurfaceFunction<2>> &);
template void write_integrands(const std::filesystem::path &,
                               const ImplicitSurfaceQuadrature<1, 3> &,
                               const std::vector<SurfaceFunction<3>> &);
template void write_integrands(const std::filesystem::path &,
                               const ImplicitSurfaceQuadrature<2, 3> &,
                               const std::vector<SurfaceFunction<3>> &);

} // namespace ibim::internal
