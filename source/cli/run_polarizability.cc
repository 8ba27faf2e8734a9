#include "cli/job.h"

namespace ibim::cli {
namespace {

/// @param noise Entries below this share of the largest are given as zero.
template <int dim>
Rows rows_of(const dealii::Tensor<2, dim> &tensor, const double noise = 0) {
  Rows rows;
  for (unsigned int i = 0; i < dim; ++i)
    for (double &entry : rows.emplace_back(coordinates(tensor[i])))
      entry = std::abs(entry) < noise * tensor.norm() / dim ? 0 : entry;
  return rows;
}

} // namespace

template <int dim>
Result run_polarizability(const SolverJob<dim> &job) {
  const std::optional<double> permittivity = job.request.permittivity;
  const Polarizability<dim> found =
      job.request.spacing ? fixed_solver(job).polarizability(permittivity)
      : permittivity      ? polarizability(job.geometry, *permittivity, job.options)
                          : polarizability(job.geometry, job.options);

  dealii::Tensor<1, dim> field;
  field[0] = 1;
  for (const std::string &file : job.request.outputs)
    write_solution(job, file, found.potential(field));

  const auto add_keys = [matrix = found.matrix, mass = found.added_mass](Json &json) {
    json["matrix"] = rows_of(matrix);
    if (mass)
      json["added_mass"] = rows_of(*mass);
  };
  const auto add_lines = [matrix = found.matrix, mass = found.added_mass,
                          error = found.error_estimate.value_or(0)](const Lines &lines) {
    lines.add("polarizability", rows_of(matrix, error));
    if (mass)
      lines.add("added mass", rows_of(*mass, error));
  };
  return {found, dim - 1, add_keys, add_lines};
}

template Result run_polarizability<2>(const SolverJob<2> &);
template Result run_polarizability<3>(const SolverJob<3> &);

} // namespace ibim::cli
