#include "cli/commands.h"

#include <ibim/ibim.h>
#include <ibim/io/write_vtu.h>

#include "base/text.h"
#include "cli/load_geometry.h"

namespace ibim::cli {
namespace {
using internal::concat;

template <int dim, int spacedim>
class Job {
public:
  Job(const Request &request, const Options &options, Geometry<dim, spacedim> geometry)
      : request(request), options(options), geometry(std::move(geometry)) {}

  Result run() const {
    Result result = request.command == Command::integrate ? run_integrate()
                    : request.command == Command::solve   ? run_solve()
                                                          : run_capacitance();
    result.dim = dim;
    return result;
  }

private:
  ImplicitSurfaceQuadrature<dim, spacedim> fixed_grid(Resolution (*choose)(Tolerance)) const {
    Resolution resolution = choose(options.tolerance);
    resolution.spacing = request.spacing;
    return {geometry, resolution, options.max_memory};
  }

  void write(const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
             const NodeFields &fields) const {
    for (const std::string &file : request.outputs)
      write_vtu(file, quadrature, fields);
  }

  Result run_integrate() const {
    const SurfaceFunction<spacedim> integrand(request.integrand);
    const auto integral = request.spacing
                              ? integrate(fixed_grid(Resolution::for_integrals), integrand)
                              : integrate(geometry, integrand, options);
    if (!request.outputs.empty())
      write(integral.quadrature, {{"integrand", integral.quadrature.values(integrand)}});
    Result result(integral);
    result.value = integral.value;
    return result;
  }

  Result run_solve() const {
    std::vector<dealii::Point<spacedim>> targets(request.targets.size());
    for (std::size_t i = 0; i < targets.size(); ++i) {
      if (request.targets[i].size() != spacedim)
        throw InvalidInput(concat(
            "The target ", internal::point_text(request.targets[i], request.targets[i].size()),
            " has the wrong dimension. Give ", spacedim, " coordinates."));
      std::copy_n(request.targets[i].begin(), spacedim, &targets[i][0]);
    }
    const Dirichlet<spacedim> condition(request.dirichlet);
    const Side side = request.exterior ? Side::outside : Side::inside;
    const auto u = request.spacing ? solve_laplace(fixed_grid(Resolution::for_layer_potentials),
                                                   side, condition, options, targets)
                                   : solve_laplace(geometry, side, condition, options, targets);
    write(u.quadrature(), {{"potential", u.boundary_values()}});
    Result result(u.report());
    result.values = u.target_values();
    return result;
  }

  Result run_capacitance() const {
    if constexpr (spacedim == 2)
      throw InvalidInput("A single conductor has no capacitance in 2D. Give a 3D shape.");
    else {
      const Capacitance found =
          request.spacing ? capacitance(fixed_grid(Resolution::for_layer_potentials), options)
                          : capacitance(geometry, options);
      write(found.potential.quadrature(), {{"potential", found.potential.boundary_values()}});
      Result result(found);
      result.value = found.value;
      return result;
    }
  }

  const Request &request;
  const Options &options;
  const Geometry<dim, spacedim> geometry;
};

} // namespace

Result execute(const Request &request, const ProgressCallback &progress) {
  Options options{Tolerance(request.tolerance)};
  options.max_memory = request.max_memory;
  options.progress = progress;
  progress("Finding the shape");
  return std::visit([&](const auto &geometry) { return Job(request, options, geometry).run(); },
                    load_geometry(request));
}

} // namespace ibim::cli
