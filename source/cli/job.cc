#include "cli/job.h"

#include <ibim/io/write_csv.h>
#include <ibim/io/write_dx.h>
#include <ibim/io/write_png.h>
#include <ibim/io/write_vti.h>
#include <ibim/io/write_vtu.h>

#include "geometry/to_deal_ii.h"
#include "io/files.h"
#include "quadrature/rule.h"

namespace ibim::cli {
namespace {

/// The geometry's box, unless it is a curve for which none was given.
template <int dim>
dealii::BoundingBox<dim> box_around(const SolverJob<dim> &job, const LaplaceSolution<dim> &u) {
  if (job.request.curve.empty() || !job.request.box.empty())
    return job.geometry.bounding_box();
  const internal::Box &bounds = u.quadrature().internal_rule()->bounds;
  return internal::to_bounding_box<dim>(bounds.widened(bounds.longest_side() / 2));
}

} // namespace

template <int dim, int spacedim>
ImplicitSurfaceQuadrature<dim, spacedim>
Job<dim, spacedim>::fixed_grid(Resolution (*choose)(Tolerance)) const {
  Resolution resolution = choose(options.tolerance);
  resolution.spacing = request.spacing;
  resolution.half_width = request.half_width;
  resolution.kernel = request.kernel;
  resolution.jacobian = request.jacobian;
  return {geometry, resolution, options};
}

template <int dim, int spacedim>
void write_nodes(const std::string &file,
                 const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
                 const NamedFields &fields) {
  internal::ending_of(file) == ".csv" ? write_csv(file, quadrature, fields)
                                      : write_vtu(file, quadrature, fields);
}

template <int dim>
void write_solution(const SolverJob<dim> &job, const std::string &file,
                    const LaplaceSolution<dim> &u) {
  const std::string ending = internal::ending_of(file);
  if (ending == ".png")
    return write_png(file, u,
                     job.request.command == Command::solvation ? Palette::diverging
                                                               : Palette::sequential);
  if constexpr (dim == 3)
    if (ending == ".dx")
      return write_dx(file, u, box_around(job, u), job.request.n_samples);
  if (ending == ".vti")
    return write_vti(file, u, box_around(job, u), job.request.n_samples,
                     job.request.gradient ? Wanted::values_and_gradients : Wanted::values);

  NamedFields fields{{"potential", u.boundary_values()},
                     {"normal_derivative", u.normal_derivatives()}};
  if (u.quadrature().internal_rule()->has_boundary) {
    auto [front, back] = u.surface_charges();
    fields["charge_front"] = std::move(front);
    fields["charge_back"] = std::move(back);
  }
  write_nodes(file, u.quadrature(), fields);
}

template struct Job<1, 2>;
template struct Job<1, 3>;
template struct Job<2, 3>;
template void write_nodes(const std::string &, const ImplicitSurfaceQuadrature<1, 2> &,
                          const NamedFields &);
template void write_nodes(const std::string &, const ImplicitSurfaceQuadrature<1, 3> &,
                          const NamedFields &);
template void write_nodes(const std::string &, const ImplicitSurfaceQuadrature<2, 3> &,
                          const NamedFields &);
template void write_solution(const SolverJob<2> &, const std::string &, const LaplaceSolution<2> &);
template void write_solution(const SolverJob<3> &, const std::string &, const LaplaceSolution<3> &);

} // namespace ibim::cli
