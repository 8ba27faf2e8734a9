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
    if (request.command == Command::integrate)
      return run_integrate();
    if constexpr (dim + 1 == spacedim)
      return request.command == Command::solve ? run_solve() : run_capacitance();
    else
      throw InvalidInput("A curve in 3D encloses nothing. Give a closed surface.");
  }

private:
  ImplicitSurfaceQuadrature<dim, spacedim> fixed_grid(Resolution (*choose)(Tolerance)) const {
    Resolution resolution = choose(options.tolerance);
    resolution.spacing = request.spacing;
    resolution.half_width = request.half_width;
    resolution.kernel = request.kernel;
    resolution.jacobian = request.jacobian;
    return {geometry, resolution, options.max_memory};
  }

  void write(const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
             const NodeFields &fields) const {
    for (const std::string &file : request.outputs)
      write_vtu(file, quadrature, fields);
  }

  Integrals<dim, spacedim>
  integrals_of(const std::vector<SurfaceFunction<spacedim>> &integrands) const {
    if (!request.spacing)
      return integrate_each(geometry, integrands, options);
    const auto quadrature = fixed_grid(Resolution::for_integrals);
    Integrals<dim, spacedim> integrals{{}, {}, quadrature};
    for (const SurfaceFunction<spacedim> &integrand : integrands) {
      const Integral<dim, spacedim> integral = integrate(quadrature, integrand);
      static_cast<Report &>(integrals) = integral;
      integrals.values.push_back(integral.value);
    }
    return integrals;
  }

  Result run_integrate() const {
    const std::vector<SurfaceFunction<spacedim>> integrands(request.integrands.begin(),
                                                            request.integrands.end());
    const Integrals<dim, spacedim> integrals = integrals_of(integrands);
    NodeFields fields;
    for (std::size_t k = 0; k < integrands.size() && !request.outputs.empty(); ++k)
      fields[k == 0 ? "integrand" : concat("integrand_", k + 1)] =
          integrals.quadrature.values(integrands[k]);
    write(integrals.quadrature, fields);
    return {integrals, dim, integrals.values};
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
    return {u.report(), dim, u.target_values()};
  }

  Result run_capacitance() const {
    if constexpr (spacedim == 2)
      throw InvalidInput("A single conductor has no capacitance in 2D. Give a 3D shape.");
    else {
      const Capacitance found =
          request.spacing ? capacitance(fixed_grid(Resolution::for_layer_potentials), options)
                          : capacitance(geometry, options);
      write(found.potential.quadrature(), {{"potential", found.potential.boundary_values()}});
      return {found, dim, {found.value}};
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
