#include "python/handles.h"

#include <ibim/potentials/layer_potentials.h>
#include <ibim/quadrature/integrate.h>

#include "io/results/outputs.h"
#include "quadrature/rule.h"

namespace ibim::python {
namespace {

AnyQuadrature quadrature_on(const AnyGeometry &any, const bool is_for_layers,
                            const std::optional<double> spacing, const Settings &settings) {
  const Tolerance tolerance = settings.options.tolerance;
  Resolution resolution = is_for_layers ? Resolution::for_layer_potentials(tolerance)
                                        : Resolution::for_integrals(tolerance);
  resolution.spacing = spacing;
  return any.visit([&](const auto &geometry) {
    return settings.workers.run([&] {
      return AnyQuadrature{ImplicitSurfaceQuadrature(geometry, resolution, settings.options)};
    });
  });
}

const internal::Rule &rule_of(const AnyQuadrature &any) {
  return *any.visit([](const auto &quadrature) { return quadrature.internal_rule().get(); });
}

/// An array of what `entry(quadrature, i)` gives for each node: a number, or else a vector.
template <typename Entry>
py::array at_nodes(const AnyQuadrature &any, const Entry &entry) {
  return any.visit([&](const auto &quadrature) -> py::array {
    const auto of_node = [&](const std::size_t i) { return entry(quadrature, i); };
    using Value = decltype(of_node(0));
    if constexpr (std::is_arithmetic_v<Value>) {
      py::array_t<Value> array(static_cast<py::ssize_t>(quadrature.size()));
      Value *const values = array.mutable_data();
      for (std::size_t i = 0; i < quadrature.size(); ++i)
        values[i] = of_node(i);
      return std::move(array);
    } else
      return to_rows(quadrature.size(), Value::dimension, of_node);
  });
}

template <int spacedim>
std::vector<SurfaceFunction<spacedim>> to_integrands(const std::vector<py::object> &data) {
  std::vector<SurfaceFunction<spacedim>> integrands;
  std::transform(data.begin(), data.end(), std::back_inserter(integrands),
                 to_surface_function<spacedim>);
  return integrands;
}

/// The report, the values and the quadrature.
py::tuple integrals_on(const Support &support, const std::vector<py::object> &data,
                       const Settings &settings) {
  const auto on_shape = [&](const auto &shape) -> py::tuple {
    const auto integrands = to_integrands<spacedim_of<decltype(shape)>>(data);
    const auto found = settings.workers.run([&] {
      if constexpr (is_quadrature<decltype(shape)>)
        return integrate_each(shape, integrands);
      else
        return integrate_each(shape, integrands, settings.options);
    });
    return py::make_tuple(to_dict(found), to_array(found.values), AnyQuadrature{found.quadrature});
  };
  return std::visit([&](const auto *any) { return any->visit(on_shape); }, support);
}

void write_integrands_on(const AnyQuadrature &any, const std::string &file,
                         const std::vector<py::object> &data) {
  any.visit([&](const auto &quadrature) {
    const auto integrands = to_integrands<spacedim_of<decltype(quadrature)>>(data);
    Workers().run([&] { internal::write_integrands(file, quadrature, integrands); });
  });
}

class AnyLayers {
public:
  AnyLayers(const AnyQuadrature &any, const Settings &settings)
      : workers(settings.workers), held(any.visit_boundary([&](const auto &quadrature) -> Held {
          return workers.run([&] {
            return LayerPotentials<spacedim_of<decltype(quadrature)>>(quadrature,
                                                                      settings.options.max_memory);
          });
        })) {}

  /// @param choose Takes the LayerPotentials, and gives one of their operators.
  template <typename Choose>
  Array apply(const Array &density, const Choose &choose) const {
    const dealii::Vector<double> from = to_vector(density);
    dealii::Vector<double> to;
    workers.run(
        [&] { std::visit([&](const auto &layers) { choose(layers).vmult(to, from); }, held); });
    return to_array(to);
  }

  /// The values, and the gradients if they are wanted.
  py::tuple evaluate(const Array &single_layer, const Array &double_layer, const Array &points,
                     const bool with_gradients, const bool is_exterior) const {
    return std::visit(
        [&](const auto &layers) {
          return evaluate(layers, to_vector(single_layer), to_vector(double_layer), points,
                          to_wanted(with_gradients), is_exterior ? Side::outside : Side::inside);
        },
        held);
  }

private:
  using Held = std::variant<LayerPotentials<2>, LayerPotentials<3>>;

  template <int dim>
  py::tuple evaluate(const LayerPotentials<dim> &layers, const dealii::Vector<double> &single_layer,
                     const dealii::Vector<double> &double_layer, const Array &array,
                     const Wanted wanted, const Side side) const {
    const std::vector<dealii::Point<dim>> points = to_points<dim>(array);
    return to_arrays(workers.run(
        [&] { return layers.evaluate(single_layer, double_layer, points, wanted, side); }));
  }

  Workers workers;
  Held held;
};

void bind_layers(py::module_ &module) {
  py::class_<AnyLayers>(module, "Layers")
      .def(py::init<const AnyQuadrature &, const Settings &>())
      .def("combination",
           [](const AnyLayers &any, const double of_single, const double of_double,
              const Array &density) {
             return any.apply(density, [&](const auto &layers) {
               return layers.combination(of_single, of_double);
             });
           })
      .def("adjoint_double_layer",
           [](const AnyLayers &any, const Array &density) {
             return any.apply(density,
                              [](const auto &layers) { return layers.adjoint_double_layer(); });
           })
      .def("single_layer_with_diagonal",
           [](const AnyLayers &any, const Array &density) {
             return any.apply(
                 density, [](const auto &layers) { return layers.single_layer_with_diagonal(); });
           })
      .def("evaluate",
           [](const AnyLayers &any, const Array &single_layer, const Array &double_layer,
              const Array &points, const bool with_gradients, const bool is_exterior) {
             return any.evaluate(single_layer, double_layer, points, with_gradients, is_exterior);
           });
}

} // namespace

void bind_quadrature(py::module_ &module) {
  const auto array_of = [](const auto entry) {
    return [entry](const AnyQuadrature &any) { return at_nodes(any, entry); };
  };
  using Node = std::size_t;
  py::class_<AnyQuadrature>(module, "Quadrature")
      .def(py::init(&quadrature_on))
      .def("size", [](const AnyQuadrature &any) { return rule_of(any).size(); })
      .def("is_shared", [](const AnyQuadrature &any) { return !rule_of(any).comm().is_alone(); })
      .def("points", array_of([](const auto &rule, const Node i) { return rule.point(i); }))
      .def("weights", array_of([](const auto &rule, const Node i) { return rule.weight(i); }))
      .def("normals",
           array_of([](const auto &rule, const Node i) { return rule.normal_vector(i); }))
      .def("curvatures",
           array_of([](const auto &rule, const Node i) { return rule.surface_point(i).curvature; }))
      .def("components", array_of([](const auto &rule, const Node i) {
             return static_cast<py::ssize_t>(rule.component(i));
           }))
      .def("write_integrands", write_integrands_on);
  module.def("integrate", integrals_on);
  bind_layers(module);
}

} // namespace ibim::python
