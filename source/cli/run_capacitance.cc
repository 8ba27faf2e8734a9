#include "base/max_norm.h"
#include "base/text.h"
#include "cli/job.h"

namespace ibim::cli {
namespace {

/// The capacitances of a shape's bodies, as the command gives them.
template <int dim>
struct CapacitanceTable {
  Rows matrix_times(const double factor) const {
    Rows rows(matrix.m(), std::vector<double>(matrix.n()));
    for (const auto &entry : matrix)
      rows[entry.row()][entry.column()] = factor * entry.value();
    return rows;
  }

  void add_keys(Json &json) const {
    json["value"] = value;
    json["matrix"] = matrix_times(1);
    if (farads) {
      json["farads"] = *farads * value;
      json["matrix_farads"] = matrix_times(*farads);
    }
    for (const Body<dim> &body : bodies)
      json["bodies"].push_back({{"centroid", coordinates(body.centroid)},
                                {"measure", body.measure},
                                {"volume", body.volume}});
  }

  void add_lines(const Lines &lines) const {
    add_capacitances(lines, 1, "");
    if (farads) {
      // The largest entry gets from one to three digits before the point.
      const std::array prefixes{"a", "f", "p", "n", "u", "m", ""};
      const double largest =
          internal::max_norm(std::vector(&matrix(0, 0), &matrix(0, 0) + matrix.n_elements()));
      const double thousands =
          std::clamp(std::floor(std::log10(*farads * largest) / 3), 1. - prefixes.size(), 0.);
      add_capacitances(
          lines, *farads / std::pow(1000, thousands),
          internal::concat(prefixes[static_cast<std::size_t>(prefixes.size() - 1 + thousands)],
                           dim == 2 ? "F/m" : "F"));
    }
    for (std::size_t i = 0; i < bodies.size() && bodies.size() > 1; ++i)
      lines.add(internal::concat("body ", i + 1), describe(lines, bodies[i]));
  }

  void add_capacitances(const Lines &lines, const double factor, const std::string &unit) const {
    if (dim == 3)
      lines.add(unit.empty() ? "capacitance" : "  in a vacuum",
                lines.number(factor * value) + (unit.empty() ? "" : " " + unit));
    if (bodies.size() > 1)
      lines.add(unit.empty() ? "matrix" : "  in " + unit, matrix_times(factor));
  }

  static std::string describe(const Lines &lines, const Body<dim> &body) {
    constexpr double least_shown_share = 1e-6;
    std::vector<double> centroid = coordinates(body.centroid);
    const double size = std::pow(body.measure, 1. / (dim - 1));
    for (double &x : centroid)
      x = std::abs(x) < std::max(lines.error, least_shown_share) * size ? 0 : x;

    const std::string place = "at " + internal::point_text(centroid, dim);
    if (std::isnan(body.volume))
      return place + (dim == 2 ? ", a screen of length " : ", a screen of area ") +
             lines.number(body.measure);
    return place + (dim == 2 ? ", of area " : ", of volume ") + lines.number(body.volume);
  }

  std::vector<Body<dim>> bodies;
  dealii::FullMatrix<double> matrix;
  double value;
  std::optional<double> farads = {}; ///< In one unit.
};

} // namespace

template <int dim>
Result run_capacitance(const SolverJob<dim> &job) {
  const Capacitance<dim> found = job.request.spacing ? fixed_solver(job).capacitance()
                                                     : capacitance(job.geometry, job.options);

  // In 2D there is no field if all bodies are at one potential.
  std::vector<double> potentials(found.bodies.size(), dim == 3 ? 1 : 0);
  potentials[0] = 1;
  for (const std::string &file : job.request.outputs)
    write_solution(job, file, found.potential(potentials));

  CapacitanceTable<dim> table{found.bodies, found.matrix, found.value.value_or(std::nan(""))};
  if (job.request.length_unit)
    table.farads = Capacitance<dim>::unit_in_farads(*job.request.length_unit);
  return {found, dim - 1, [table](Json &json) { table.add_keys(json); },
          [table](const Lines &lines) { table.add_lines(lines); }};
}

template Result run_capacitance<2>(const SolverJob<2> &);
template Result run_capacitance<3>(const SolverJob<3> &);

} // namespace ibim::cli
