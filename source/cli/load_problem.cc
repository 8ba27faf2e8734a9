#include "cli/load_problem.h"

#include <ibim/base/exceptions.h>
#include <ibim/io/read_points.h>

#include "base/text.h"
#include "io/files.h"

namespace ibim::cli {
namespace {
using internal::concat;

template <int dim>
dealii::Point<dim> first_coordinates(const double *numbers) {
  dealii::Point<dim> point;
  std::copy_n(numbers, dim, &point[0]);
  return point;
}

template <int dim, int file_dim>
void append(std::vector<dealii::Point<dim>> &to, const std::vector<dealii::Point<file_dim>> &from,
            const std::string &file) {
  for (const dealii::Point<file_dim> &point : from) {
    // Viewers write a plane's points with z = 0.
    if (file_dim < dim || (file_dim > dim && point[file_dim - 1] != 0))
      throw InvalidInput(concat("The targets in '", file, "' have the wrong dimension: they have ",
                                file_dim, " coordinates, and the shape is ", dim, "D. Give ", dim,
                                ", or choose them with --columns."));
    to.push_back(first_coordinates<dim>(&point[0]));
  }
}

} // namespace

template <int dim>
Targets<dim> load_targets(const Request &request, std::vector<std::string> &warnings) {
  std::vector<dealii::Point<dim>> points;
  for (const std::vector<double> &target : request.targets) {
    if (target.size() != dim)
      throw InvalidInput(concat("The target ", internal::point_text(target, target.size()),
                                " has the wrong dimension. Give ", dim, " coordinates."));
    points.push_back(first_coordinates<dim>(target.data()));
  }
  if (request.points) {
    FileOptions options;
    options.columns = request.columns;
    options.max_memory = request.max_memory;
    std::vector<std::string> doubts;
    std::visit([&](const auto &list) { append(points, list, request.points.value_or("")); },
               read_points(*request.points, options, doubts));
    for (const std::string &doubt : doubts)
      warnings.push_back(concat("In '", *request.points, "': ", doubt));
  }
  Targets<dim> targets(std::move(points),
                       request.gradient ? Wanted::values_and_gradients : Wanted::values);
  // What a file shows is to be within the tolerance too. Dirichlet data on the boundary are exact.
  for (const std::string &file : request.outputs)
    if (const std::string ending = internal::ending_of(file);
        ending == ".vti" || (ending == ".vtu" && (request.gradient || request.robin[1] != "0")))
      targets.is_everywhere = true;
  return targets;
}

template <int dim>
Dielectric<dim> load_dielectric(const Request &request) {
  Dielectric<dim> dielectric(request.permittivities[0], request.permittivities[1],
                             typename Dielectric<dim>::Charges());
  dielectric.formula = request.incident;
  if (!request.screening.empty() && request.screening.size() != 2)
    throw InvalidInput("With --dielectric, --screening needs two numbers. Give the inner one, a "
                       "comma, and the outer one.");
  if (!request.screening.empty())
    dielectric = dielectric.screened(request.screening[0], request.screening[1]);
  for (const std::vector<double> &numbers : request.charges) {
    if (numbers.size() != dim + 1)
      throw InvalidInput(concat("--charge has ", numbers.size(), " numbers, and the shape is ", dim,
                                "D. Give ", dim, " coordinates and then the charge."));
    dielectric.charges.push_back({first_coordinates<dim>(numbers.data()), numbers.back()});
  }
  return dielectric;
}

template Targets<2> load_targets(const Request &, std::vector<std::string> &);
template Targets<3> load_targets(const Request &, std::vector<std::string> &);
template Dielectric<2> load_dielectric(const Request &);
template Dielectric<3> load_dielectric(const Request &);

} // namespace ibim::cli
