#pragma once

#include <ibim/geometry/molecule.h>
#include <ibim/laplace/laplace_solver.h>

#include "cli/result.h"

namespace ibim::cli {

/// A request with its shape, and what the commands do alike with those.
template <int dim, int spacedim>
struct Job {
  /// That of `--spacing`.
  ImplicitSurfaceQuadrature<dim, spacedim> fixed_grid(Resolution (*choose)(Tolerance)) const;

  const Request &request;
  const Options &options;
  Geometry<dim, spacedim> geometry;
};

template <int dim>
using SolverJob = Job<dim - 1, dim>;

template <int dim>
LaplaceSolver<dim> fixed_solver(const SolverJob<dim> &job) {
  return LaplaceSolver<dim>(job.fixed_grid(Resolution::for_layer_potentials), job.options);
}

/// As any kind of file that `--output` takes.
template <int dim>
void write_solution(const SolverJob<dim> &job, const std::string &file,
                    const LaplaceSolution<dim> &u);

template <int dim>
std::vector<double> coordinates(const dealii::Tensor<1, dim> &vector) {
  return {&vector[0], &vector[0] + dim};
}

// The commands.
Result run_solvation(const Request &request, const Options &options, const Molecule &molecule);
template <int dim, int spacedim>
Result run_integrate(const Job<dim, spacedim> &job);
template <int dim>
Result run_solve(const SolverJob<dim> &job);
template <int dim>
Result run_capacitance(const SolverJob<dim> &job);
template <int dim>
Result run_polarizability(const SolverJob<dim> &job);

} // namespace ibim::cli
