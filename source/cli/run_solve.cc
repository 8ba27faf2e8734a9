#include <ibim/laplace/solve_laplace.h>

#include "base/append.h"
#include "base/text.h"
#include "cli/job.h"
#include "cli/load_problem.h"
#include "io/files.h"
#include "io/results/outputs.h"
#include "parallel/communicator.h"

namespace ibim::cli {
namespace {

template <int dim>
void add_target_keys(const internal::TargetValues<dim> &table, const bool with_gradients,
                     Json &json) {
  json["values"] = table.found.values;
  if (with_gradients)
    json["gradients"] = Json::array();
  for (const dealii::Tensor<1, dim> &gradient : table.found.gradients)
    json["gradients"].push_back(std::isnan(gradient[0]) ? Json() : Json(coordinates(gradient)));
  if (table.induced)
    json["induced"] = *table.induced;
}

template <int dim>
void add_target_lines(const internal::TargetValues<dim> &table, const Lines &lines) {
  for (std::size_t i = 0; i < table.points.size(); ++i) {
    lines.add("u" + internal::point_text(table.points[i], dim),
              lines.number(table.found.values[i]));
    if (table.induced)
      lines.add("  induced", lines.number((*table.induced)[i]));
    if (!table.found.gradients.empty())
      lines.add("  gradient", Rows{coordinates(table.found.gradients[i])});
  }
}

template <int dim>
LaplaceSolution<dim> solution_of(const SolverJob<dim> &job, const Targets<dim> &targets) {
  const Request &request = job.request;
  if (!request.permittivities.empty()) {
    const Dielectric<dim> dielectric = load_dielectric<dim>(request);
    return request.spacing ? fixed_solver(job).solve(dielectric, targets)
                           : solve_laplace(job.geometry, dielectric, job.options, targets);
  }

  if (request.screening.size() > 1)
    throw InvalidInput("--screening has several numbers. Give one, or two with --dielectric.");
  const BoundaryCondition<dim> condition{request.robin[0], request.robin[1], request.robin[2],
                                         request.screening.empty() ? 0 : request.screening[0]};
  const Side side = request.exterior ? Side::outside : Side::inside;
  return request.spacing ? fixed_solver(job).solve(side, condition, targets)
                         : solve_laplace(job.geometry, side, condition, job.options, targets);
}

} // namespace

template <int dim>
Result run_solve(const SolverJob<dim> &job) {
  const Request &request = job.request;
  const internal::Communicator comm(job.options.communicator);
  std::vector<std::string> warnings;
  const Targets<dim> targets =
      comm.is_first() ? load_targets<dim>(request, warnings) : Targets<dim>();
  const bool has_targets = comm.any(!targets.points.empty());
  const LaplaceSolution<dim> u = solution_of(job, targets);

  const auto table = std::make_shared<internal::TargetValues<dim>>(u, targets.points);

  for (const std::string &file : request.outputs)
    if (internal::ending_of(file) != ".csv" || !has_targets)
      write_solution(job, file, u);
    else if (comm.is_first())
      table->write_table(file);

  Result result{u.report(), dim - 1,
                [table, with_gradients = request.gradient](Json &json) {
                  add_target_keys(*table, with_gradients, json);
                },
                [table](const Lines &lines) { add_target_lines(*table, lines); }};
  internal::append(result.report.warnings, warnings);
  return result;
}

template Result run_solve<2>(const SolverJob<2> &);
template Result run_solve<3>(const SolverJob<3> &);

} // namespace ibim::cli
