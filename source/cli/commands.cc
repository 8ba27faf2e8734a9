#include "cli/commands.h"

#include <ibim/base/exceptions.h>

#include "cli/job.h"
#include "cli/load_geometry.h"
#include "parallel/communicator.h"

namespace ibim::cli {
namespace {

template <int dim, int spacedim>
Result run_command(const Request &request, const Options &options,
                   const Geometry<dim, spacedim> &geometry) {
  const Job<dim, spacedim> job{request, options, geometry};
  if (request.command == Command::integrate)
    return run_integrate(job);
  if constexpr (dim + 1 == spacedim) {
    if (request.command == Command::solve)
      return run_solve<spacedim>(job);
    return request.command == Command::capacitance ? run_capacitance<spacedim>(job)
                                                   : run_polarizability<spacedim>(job);
  }
  throw InvalidInput("A curve in 3D encloses nothing. Give a closed surface.");
}

} // namespace

Result execute(const Request &request, MPI_Comm communicator, const ProgressCallback &progress) {
  Options options(Tolerance(request.tolerance), {request.max_memory, communicator});
  options.progress = progress;
  progress("Finding the shape");
  const internal::Communicator comm(communicator);
  const auto max_memory = static_cast<std::size_t>(comm.memory_limit(request.max_memory));
  const std::optional<Molecule> molecule = request.command == Command::solvation
                                               ? std::optional(load_molecule(request, max_memory))
                                               : std::nullopt;
  const AnyGeometry shape = molecule ? AnyGeometry(Geometry<2, 3>(molecule->internal_shape()))
                                     : load_geometry(request, max_memory);
  try {
    return comm.together([&] {
      if (molecule)
        return run_solvation(request, options, *molecule);
      return std::visit(
          [&](const auto &geometry) { return run_command(request, options, geometry); }, shape);
    });
  } catch (const InvalidInput &error) {
    // Some faults of a file show only now. All ranks are here, so all throw anew.
    throw InvalidInput((request.input ? "With '" + *request.input + "': " : "") + error.what());
  }
}

} // namespace ibim::cli
