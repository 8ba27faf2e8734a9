#include "python/handles.h"

#include <ibim/laplace/laplace_solver.h>
#include <ibim/laplace/solvation.h>
#include <ibim/laplace/solve_laplace.h>

#include "io/results/outputs.h"
#include "quadrature/rule.h"

namespace ibim::python {
namespace {

/// A solution in either dimension, with what it is evaluated on.
class AnySolution {
public:
  /// @param incident The caller's function, if the solution uses one.
  template <int dim>
  AnySolution(LaplaceSolution<dim> solution, const Workers &workers,
              std::shared_ptr<const void> incident = {})
      : workers(workers), incident(std::move(incident)),
        held(std::make_shared<Held>(std::move(solution))) {}

  py::dict report() const {
    return std::visit([](const auto &u) { return to_dict(u.report()); }, *held);
  }

  AnyQuadrature quadrature() const {
    return std::visit([](const auto &u) { return AnyQuadrature{u.quadrature()}; }, *held);
  }

  AnySolution induced() const {
    return with([&](const auto &u) { return AnySolution(u.induced(), workers, incident); });
  }

  py::tuple evaluate(const Array &array, const bool with_gradients) const {
    return std::visit(
        [&](const auto &u) {
          const auto points = to_points<dimension_of<decltype(u)>>(array);
          return to_arrays(
              workers.run([&] { return u.evaluate(points, to_wanted(with_gradients)); }));
        },
        *held);
  }

  py::tuple at_targets() const {
    return std::visit(
        [&](const auto &u) { return to_arrays(workers.run([&] { return u.at_targets(); })); },
        *held);
  }

  Array boundary_values() const {
    return to_array(with([](const auto &u) { return u.boundary_values(); }));
  }

  Array normal_derivatives() const {
    return to_array(with([](const auto &u) { return u.normal_derivatives(); }));
  }

  py::tuple surface_charges() const {
    const auto sides = with([](const auto &u) { return u.surface_charges(); });
    return py::make_tuple(to_array(sides[0]), to_array(sides[1]));
  }

  void write(const std::string &file, const std::optional<Bounds> &box,
             const unsigned int n_samples, const bool with_gradients,
             const bool is_diverging) const {
    with([&](const auto &u) {
      constexpr int dim = dimension_of<decltype(u)>;
      internal::write_solution<dim>(file, u,
                                    {box ? std::optional(to_box<dim>(*box)) : std::nullopt,
                                     n_samples, to_wanted(with_gradients),
                                     is_diverging ? Palette::diverging : Palette::sequential});
    });
  }

  /// Those of the first rank.
  void write_targets(const std::string &file, const Array &array) const {
    std::visit(
        [&](const auto &u) {
          const auto points = to_points<dimension_of<decltype(u)>>(array);
          workers.run([&] {
            const internal::Communicator comm = u.quadrature().internal_rule()->comm();
            const internal::TargetValues table(u, points);
            comm.together([&] {
              if (comm.is_first())
                table.write_table(file);
            });
          });
        },
        *held);
  }

private:
  using Held = std::variant<LaplaceSolution<2>, LaplaceSolution<3>>;

  template <typename Solution>
  static constexpr int dimension_of = std::decay_t<Solution>::dimension;

  template <typename Work>
  std::invoke_result_t<Work, LaplaceSolution<2>> with(const Work &work) const {
    return workers.run([&] { return std::visit(work, *held); });
  }

  Workers workers;
  std::shared_ptr<const void> incident;
  std::shared_ptr<const Held> held;
};

/// The potential that a result gives for some numbers: the bodies' potentials, or a field.
struct PotentialOf {
  std::function<AnySolution(const std::vector<double> &)> solve;
};

/// Calls `visitor` on a geometry or a quadrature that has two sides.
template <typename Visitor>
auto on_boundary(const Support &support, const Visitor &visitor) {
  return std::visit([&](const auto *any) { return any->visit_boundary(visitor); }, support);
}

/// @param problem A side and a condition, or a dielectric.
template <typename Shape, typename... Problem>
auto solution_on(const Shape &shape, const Array &at, const bool with_gradients,
                 const Settings &settings, const Problem &...problem) {
  constexpr int dim = spacedim_of<Shape>;
  const Targets<dim> targets(to_points<dim>(at), to_wanted(with_gradients));
  return settings.workers.run([&] {
    if constexpr (is_quadrature<Shape>)
      return LaplaceSolver<dim>(shape, settings.options).solve(problem..., targets);
    else
      return solve_laplace<dim>(shape, problem..., settings.options, targets);
  });
}

AnySolution solve_robin(const Support &support, const bool is_exterior,
                        const std::array<py::object, 3> &data, const double screening,
                        const Array &at, const bool with_gradients, const Settings &settings) {
  return on_boundary(support, [&](const auto &shape) {
    constexpr int dim = spacedim_of<decltype(shape)>;
    const BoundaryCondition<dim> condition{to_surface_function<dim>(data[0]),
                                           to_surface_function<dim>(data[1]),
                                           to_surface_function<dim>(data[2]), screening};
    return AnySolution(solution_on(shape, at, with_gradients, settings,
                                   is_exterior ? Side::outside : Side::inside, condition),
                       settings.workers);
  });
}

/// A formula, or a potential and its gradient.
using IncidentField = std::variant<std::string, std::array<py::function, 2>>;

AnySolution solve_dielectric(const Support &support, const std::array<double, 2> &permittivities,
                             const std::array<double, 2> &screenings, const Array &positions,
                             const Array &charges, const std::optional<IncidentField> &incident,
                             const Array &at, const bool with_gradients, const Settings &settings) {
  return on_boundary(support, [&](const auto &shape) {
    constexpr int dim = spacedim_of<decltype(shape)>;
    Dielectric<dim> dielectric(permittivities[0], permittivities[1],
                               typename Dielectric<dim>::Charges());
    for (const dealii::Point<dim> &position : to_points<dim>(positions))
      dielectric.charges.push_back({position, charges.at(dielectric.charges.size())});
    std::shared_ptr<const dealii::Function<dim>> function;
    if (incident && incident->index() == 0)
      dielectric.formula = std::get<0>(*incident);
    else if (incident)
      function = to_incident<dim>(std::get<1>(*incident)[0], std::get<1>(*incident)[1]);
    dielectric.function = function.get();
    return AnySolution(solution_on(shape, at, with_gradients, settings,
                                   dielectric.screened(screenings[0], screenings[1])),
                       settings.workers, function);
  });
}

/// The report, the value, the matrix, the bodies, the unit in farads, and the potential.
py::tuple capacitance_on(const Support &support, const double length_unit,
                         const Settings &settings) {
  return on_boundary(support, [&](const auto &shape) -> py::tuple {
    constexpr int dim = spacedim_of<decltype(shape)>;
    const Capacitance<dim> found = settings.workers.run([&] {
      if constexpr (is_quadrature<decltype(shape)>)
        return LaplaceSolver<dim>(shape, settings.options).capacitance();
      else
        return capacitance(shape, settings.options);
    });
    py::list bodies;
    for (const Body<dim> &body : found.bodies)
      bodies.append(py::make_tuple(std::vector(&body.centroid[0], &body.centroid[0] + dim),
                                   body.measure, body.volume));
    const auto solve = [found, workers = settings.workers](const std::vector<double> &potentials) {
      return AnySolution(workers.run([&] { return found.potential(potentials); }), workers);
    };
    return py::make_tuple(to_dict(found), found.value,
                          to_rows(found.matrix.m(), found.matrix.n(),
                                  [&](const std::size_t i) { return &found.matrix(i, 0); }),
                          bodies, Capacitance<dim>::unit_in_farads(length_unit),
                          PotentialOf{solve});
  });
}

/// The report, the matrix, the added mass and the potential.
py::tuple polarizability_on(const Support &support, const std::optional<double> permittivity,
                            const Settings &settings) {
  return on_boundary(support, [&](const auto &shape) -> py::tuple {
    constexpr int dim = spacedim_of<decltype(shape)>;
    const Polarizability<dim> found = settings.workers.run([&] {
      if constexpr (is_quadrature<decltype(shape)>)
        return LaplaceSolver<dim>(shape, settings.options).polarizability(permittivity);
      else
        return permittivity ? polarizability(shape, *permittivity, settings.options)
                            : polarizability(shape, settings.options);
    });
    const auto rows = [](const dealii::Tensor<2, dim> &tensor) {
      return to_rows(dim, dim, [&](const std::size_t i) { return tensor[i]; });
    };
    const auto solve = [found, workers = settings.workers](const std::vector<double> &entries) {
      typename decltype(found.matrix)::value_type field;
      for (unsigned int axis = 0; axis < decltype(field)::dimension; ++axis)
        field[axis] = entries.at(axis);
      return AnySolution(workers.run([&] { return found.potential(field); }), workers);
    };
    return py::make_tuple(to_dict(found), rows(found.matrix),
                          found.added_mass ? std::optional(rows(*found.added_mass)) : std::nullopt,
                          PotentialOf{solve});
  });
}

/// The report, the energy in both units, the reaction potentials, the cavities and the potential.
py::tuple solvation_of(const Molecule &molecule, const std::array<double, 2> &permittivities,
                       const double salt, const double temperature, const Settings &settings) {
  const Solvation found = settings.workers.run([&] {
    return solvation(molecule, {permittivities[0], permittivities[1], salt, temperature},
                     settings.options);
  });
  return py::make_tuple(to_dict(found), found.value, found.kj_per_mol(),
                        to_array(found.reaction_potentials), found.n_cavities,
                        AnySolution(found.potential, settings.workers));
}

} // namespace

void bind_laplace(py::module_ &module) {
  py::class_<AnySolution>(module, "Solution")
      .def("report", &AnySolution::report)
      .def("quadrature", &AnySolution::quadrature)
      .def("induced", &AnySolution::induced)
      .def("evaluate", &AnySolution::evaluate)
      .def("at_targets", &AnySolution::at_targets)
      .def("boundary_values", &AnySolution::boundary_values)
      .def("normal_derivatives", &AnySolution::normal_derivatives)
      .def("surface_charges", &AnySolution::surface_charges)
      .def("write", &AnySolution::write)
      .def("write_targets", &AnySolution::write_targets);
  py::class_<PotentialOf>(module, "PotentialOf")
      .def("__call__", [](const PotentialOf &potential, const std::vector<double> &numbers) {
        return potential.solve(numbers);
      });
  module.def("solve_robin", solve_robin);
  module.def("solve_dielectric", solve_dielectric);
  module.def("capacitance", capacitance_on);
  module.def("polarizability", polarizability_on);
  module.def("solvation", solvation_of);
}

} // namespace ibim::python
