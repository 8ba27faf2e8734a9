#include <ibim/io/write_csv.h>
#include <ibim/laplace/solve_laplace.h>

#include "base/append.h"
#include "base/text.h"
#include "cli/job.h"
#include "cli/load_problem.h"
#include "io/files.h"
#include "parallel/communicator.h"

namespace ibim::cli {
namespace {

/// A solution at the targets.
template <int dim>
struct TargetTable {
  NamedFields columns() const {
    const auto column = [](const std::vector<double> &values) {
      return dealii::Vector<double>(values.begin(), values.end());
    };
    NamedFields fields{{"potential", column(found.values)}};
    if (induced)
      fields["potential_induced"] = column(*induced);
    for (unsigned int axis = 0; axis < dim && with_gradients; ++axis) {
      dealii::Vector<double> &field = fields[internal::concat("potential_gradient_", "xyz"[axis])];
      field.reinit(points.size());
      for (std::size_t i = 0; i < field.size(); ++i)
        field[i] = found.gradients[i][axis];
    }
    return fields;
  }

  void add_keys(Json &json) const {
    json["values"] = found.values;
    if (with_gradients)
      json["gradients"] = Json::array();
    for (const dealii::Tensor<1, dim> &gradient : found.gradients)
      json["gradients"].push_back(std::isnan(gradient[0]) ? Json() : Json(coordinates(gradient)));
    if (induced)
      json["induced"] = *induced;
  }

  void add_lines(const Lines &lines) const {
    for (std::size_t i = 0; i < points.size(); ++i) {
      lines.add("u" + internal::point_text(points[i], dim), lines.number(found.values[i]));
      if (induced)
        lines.add("  induced", lines.number((*induced)[i]));
      if (with_gradients)
        lines.add("  gradient", Rows{coordinates(found.gradients[i])});
    }
  }

  std::vector<dealii::Point<dim>> points;
  PointValues<dim> found;
  bool with_gradients;
  std::optional<std::vector<double>> induced = {};
};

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

  const auto table = std::make_shared<TargetTable<dim>>(
      TargetTable<dim>{targets.points, u.at_targets(), request.gradient});
  if (!request.permittivities.empty())
    table->induced = u.induced().at_targets().values;

  for (const std::string &file : request.outputs)
    if (internal::ending_of(file) != ".csv" || !has_targets)
      write_solution(job, file, u);
    else if (comm.is_first())
      write_csv(file, targets.points, table->columns());

  Result result{u.report(), dim - 1, [table](Json &json) { table->add_keys(json); },
                [table](const Lines &lines) { table->add_lines(lines); }};
  internal::append(result.report.warnings, warnings);
  return result;
}

template Result run_solve<2>(const SolverJob<2> &);
template Result run_solve<3>(const SolverJob<3> &);

} // namespace ibim::cli
