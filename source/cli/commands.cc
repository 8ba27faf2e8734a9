#include "cli/commands.h"

#include <ibim/io/write_csv.h>
#include <ibim/io/write_png.h>
#include <ibim/io/write_vti.h>
#include <ibim/io/write_vtu.h>
#include <ibim/laplace/laplace_solver.h>
#include <ibim/laplace/solve_laplace.h>
#include <ibim/quadrature/integrate.h>

#include "base/append.h"
#include "base/text.h"
#include "cli/load_geometry.h"
#include "cli/load_problem.h"
#include "geometry/to_deal_ii.h"
#include "io/files.h"
#include "quadrature/rule.h"

namespace ibim::cli {
namespace {
using internal::concat;
using internal::ending_of;

template <int dim>
std::vector<double> coordinates(const dealii::Tensor<1, dim> &vector) {
  return {&vector[0], &vector[0] + dim};
}

template <int dim, int spacedim>
class Job {
public:
  Job(const Request &request, const Options &options, Geometry<dim, spacedim> geometry)
      : request(request), options(options), comm(options.communicator),
        geometry(std::move(geometry)) {}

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
    return {geometry, resolution, options};
  }

  LaplaceSolver<spacedim> fixed_solver() const {
    return LaplaceSolver<spacedim>(fixed_grid(Resolution::for_layer_potentials), options);
  }

  static void write_nodes(const std::string &file,
                          const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
                          const NamedFields &fields) {
    ending_of(file) == ".csv" ? write_csv(file, quadrature, fields)
                              : write_vtu(file, quadrature, fields);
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
    NamedFields fields;
    for (std::size_t k = 0; k < integrands.size() && !request.outputs.empty(); ++k)
      fields[k == 0 ? "integrand" : concat("integrand_", k + 1)] =
          integrals.quadrature.values(integrands[k]);
    for (const std::string &file : request.outputs)
      ending_of(file) == ".png" ? write_png(file, integrals.quadrature, fields["integrand"])
                                : write_nodes(file, integrals.quadrature, fields);
    return {integrals, dim, integrals.values};
  }

  LaplaceSolution<spacedim> solve(const Targets<spacedim> &targets) const {
    if (!request.permittivities.empty()) {
      const Dielectric<spacedim> dielectric = load_dielectric<spacedim>(request);
      return request.spacing ? fixed_solver().solve(dielectric, targets)
                             : solve_laplace(geometry, dielectric, options, targets);
    }
    const BoundaryCondition<spacedim> condition{request.robin[0], request.robin[1],
                                                request.robin[2]};
    const Side side = request.exterior ? Side::outside : Side::inside;
    return request.spacing ? fixed_solver().solve(side, condition, targets)
                           : solve_laplace(geometry, side, condition, options, targets);
  }

  /// The values at the targets, as the columns of a table.
  static NamedFields columns_of(const Result &result) {
    const auto column = [](const std::vector<double> &values) {
      return dealii::Vector<double>(values.begin(), values.end());
    };
    NamedFields fields{{"potential", column(result.values)}};
    if (!result.induced.empty())
      fields["potential_induced"] = column(result.induced);
    for (unsigned int axis = 0; axis < spacedim && !result.gradients.empty(); ++axis) {
      dealii::Vector<double> &field = fields[concat("potential_gradient_", "xyz"[axis])];
      field.reinit(result.gradients.size());
      for (std::size_t i = 0; i < field.size(); ++i)
        field[i] = result.gradients[i][axis];
    }
    return fields;
  }

  /// The geometry's box, unless it is a curve for which none was given.
  dealii::BoundingBox<spacedim> box_around(const LaplaceSolution<spacedim> &u) const {
    if (request.curve.empty() || !request.box.empty())
      return geometry.bounding_box();
    const internal::Box &bounds = u.quadrature().internal_rule()->bounds;
    return internal::to_bounding_box<spacedim>(bounds.widened(bounds.longest_side() / 2));
  }

  void write(const std::string &file, const LaplaceSolution<spacedim> &u) const {
    if (ending_of(file) == ".png")
      write_png(file, u);
    else if (ending_of(file) == ".vti")
      write_vti(file, u, box_around(u), request.n_samples,
                request.gradient ? Wanted::values_and_gradients : Wanted::values);
    else
      write_nodes(
          file, u.quadrature(),
          {{"potential", u.boundary_values()}, {"normal_derivative", u.normal_derivatives()}});
  }

  Result run_solve() const {
    std::vector<std::string> warnings;
    const Targets<spacedim> targets =
        comm.is_first() ? load_targets<spacedim>(request, warnings) : Targets<spacedim>();
    const bool has_targets = comm.any(!targets.points.empty());
    const LaplaceSolution<spacedim> u = solve(targets);
    PointValues<spacedim> found = u.at_targets();
    Result result{u.report(), dim, std::move(found.values)};
    internal::append(result.report.warnings, warnings);
    for (const dealii::Point<spacedim> &point : targets.points)
      result.targets.push_back(coordinates(point));
    for (const dealii::Tensor<1, spacedim> &gradient : found.gradients)
      result.gradients.push_back(coordinates(gradient));
    if (!request.permittivities.empty())
      result.induced = u.induced().at_targets().values;
    for (const std::string &file : request.outputs)
      if (ending_of(file) != ".csv" || !has_targets)
        write(file, u);
      else if (comm.is_first())
        write_csv(file, targets.points, columns_of(result));
    return result;
  }

  Result run_capacitance() const {
    const Capacitance<spacedim> found =
        request.spacing ? fixed_solver().capacitance() : capacitance(geometry, options);
    Result result{found, dim, {found.value.value_or(std::nan(""))}};
    for (std::size_t i = 0; i < found.bodies.size(); ++i) {
      const Body<spacedim> &body = found.bodies[i];
      result.bodies.push_back({coordinates(body.centroid), body.measure, body.volume});
      result.matrix.emplace_back(&found.matrix(i, 0), &found.matrix(i, 0) + found.bodies.size());
    }
    // In 2D there is no field if all bodies are at one potential.
    std::vector<double> potentials(found.bodies.size(), spacedim == 3 ? 1 : 0);
    potentials[0] = 1;
    for (const std::string &file : request.outputs)
      write(file, found.potential(potentials));
    return result;
  }

  const Request &request;
  const Options &options;
  const internal::Communicator comm;
  const Geometry<dim, spacedim> geometry;
};

} // namespace

Result execute(const Request &request, MPI_Comm communicator, const ProgressCallback &progress) {
  Options options(Tolerance(request.tolerance), {request.max_memory, communicator});
  options.progress = progress;
  progress("Finding the shape");
  const internal::Communicator comm(communicator);
  const AnyGeometry shape =
      load_geometry(request, static_cast<std::size_t>(comm.memory_limit(request.max_memory)));
  try {
    return comm.together([&] {
      return std::visit([&](const auto &geometry) { return Job(request, options, geometry).run(); },
                        shape);
    });
  } catch (const InvalidInput &error) {
    // Some faults of a file show only now. All ranks are here, so all throw anew.
    throw InvalidInput((request.input ? "With '" + *request.input + "': " : "") + error.what());
  }
}

} // namespace ibim::cli
