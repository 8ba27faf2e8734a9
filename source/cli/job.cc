#include "cli/job.h"

#include "io/results/outputs.h"

namespace ibim::cli {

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

template <int dim>
void write_solution(const SolverJob<dim> &job, const std::string &file,
                    const LaplaceSolution<dim> &u) {
  const Request &request = job.request;
  const bool has_box = request.curve.empty() || !request.box.empty();
  internal::write_solution<dim>(
      file, u,
      {has_box ? std::optional(job.geometry.bounding_box()) : std::nullopt, request.n_samples,
       request.gradient ? Wanted::values_and_gradients : Wanted::values,
       request.command == Command::solvation ? Palette::diverging : Palette::sequential});
}

template struct Job<1, 2>;
template struct Job<1, 3>;
template struct Job<2, 3>;
template void write_solution(const SolverJob<2> &, const std::string &, const LaplaceSolution<2> &);
template void write_solution(const SolverJob<3> &, const std::string &, const LaplaceSolution<3> &);

} // namespace ibim::cli
