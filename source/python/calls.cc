#include "python/calls.h"

#include "base/interrupts.h"
#include "base/machine.h"
#include "geometry/node_function.h"
#include "parallel/communicator.h"

#include <tbb/task_arena.h>

namespace ibim::python {
namespace {

using internal::ClosestPoint;
using internal::Vec3;
using Columns = py::array_t<double, py::array::f_style>;

template <typename Row>
Columns to_columns(const std::size_t n, const unsigned int spacedim, const Row &row) {
  Columns array({n, std::size_t{spacedim}});
  double *const entries = array.mutable_data();
  for (std::size_t i = 0; i < n; ++i)
    for (unsigned int axis = 0; axis < spacedim; ++axis)
      entries[axis * n + i] = row(i)[axis];
  return array;
}

/// What a callback has returned, which must be `size` numbers.
Array returned(const py::object &result, const std::size_t size) {
  auto array = result.cast<Array>();
  if (static_cast<std::size_t>(array.size()) != size)
    throw InvalidInput(internal::concat("A function has returned ", array.size(),
                                        " numbers. It must return ", size, "."));
  return array;
}

MPI_Comm to_communicator(const std::optional<MPI_Fint> handle) {
  int has_started = 0;
  int has_ended = 0;
  MPI_Initialized(&has_started);
  MPI_Finalized(&has_ended);
  if (handle && (has_started == 0 || has_ended != 0))
    throw InvalidInput("A communicator is given, but the MPI that ibim was built with is not "
                       "running. Use an mpi4py that was built with the same one.");
  return handle ? MPI_Comm_f2c(*handle) : MPI_COMM_SELF;
}

template <int dim>
class CallbackPotential : public dealii::Function<dim> {
public:
  CallbackPotential(const py::function &potential, const py::function &gradient)
      : of_values(share(potential)), of_gradients(share(gradient)) {}

  void value_list(const std::vector<dealii::Point<dim>> &points, std::vector<double> &values,
                  unsigned int /*component*/) const override {
    const py::gil_scoped_acquire gil;
    std::copy_n(call(*of_values, points, 1).data(), points.size(), values.begin());
  }

  void gradient_list(const std::vector<dealii::Point<dim>> &points,
                     std::vector<dealii::Tensor<1, dim>> &gradients,
                     unsigned int /*component*/) const override {
    const py::gil_scoped_acquire gil;
    const Array found = call(*of_gradients, points, dim);
    for (std::size_t i = 0; i < points.size(); ++i)
      std::copy_n(found.data() + i * dim, dim, &gradients[i][0]);
  }

private:
  static Array call(const py::object &function, const std::vector<dealii::Point<dim>> &points,
                    const std::size_t n_columns) {
    const auto point = [&](const std::size_t i) { return points[i]; };
    return returned(function(to_columns(points.size(), dim, point)), n_columns * points.size());
  }

  SharedObject of_values;
  SharedObject of_gradients;
};

} // namespace

void Workers::execute(const std::function<void()> &work) const {
  const py::gil_scoped_release no_gil;
  const auto watched = [&] {
    const internal::InterruptWatch watch([] {
      const py::gil_scoped_acquire gil;
      if (PyErr_CheckSignals() != 0)
        throw py::error_already_set();
    });
    work();
  };
  // An arena limits this call, and leaves the settings of the process alone.
  if (n_threads)
    tbb::task_arena(static_cast<int>(std::min(*n_threads, internal::share_of_cores(1))))
        .execute(watched);
  else
    watched();
}

SharedObject share(py::object object) {
  return {new py::object(std::move(object)), [](const py::object *held) {
            const py::gil_scoped_acquire gil;
            delete held;
          }};
}

Settings::Settings(const double tolerance, const std::optional<std::size_t> max_memory,
                   const std::optional<unsigned int> n_threads,
                   const std::optional<MPI_Fint> communicator,
                   const std::optional<py::function> &progress)
    : options(Tolerance(tolerance), {max_memory, to_communicator(communicator)}),
      workers(n_threads) {
  if (communicator && !n_threads)
    workers = Workers(workers.run([&] {
      return internal::share_of_cores(
          internal::Communicator(options.communicator).size_on_machine());
    }));
  if (progress)
    options.progress = [show = share(*progress)](const std::string &text) {
      const py::gil_scoped_acquire gil;
      (*show)(to_text(text));
    };
}

internal::BatchFunction to_batch_function(const unsigned int spacedim,
                                          const py::function &function) {
  return [spacedim, function = share(function)](const double *coordinates, const std::size_t n,
                                                double *values) {
    const py::gil_scoped_acquire gil;
    Columns points({n, std::size_t{spacedim}});
    std::copy_n(coordinates, spacedim * n, points.mutable_data());
    std::copy_n(returned((*function)(points), n).data(), n, values);
  };
}

internal::BatchMap to_batch_map(const unsigned int spacedim, const py::function &map) {
  return [spacedim, map = share(map)](const Vec3 *points, const std::size_t n, Vec3 *images) {
    const py::gil_scoped_acquire gil;
    const auto point = [&](const std::size_t i) { return points[i]; };
    const Array found = returned((*map)(to_columns(n, spacedim, point)), spacedim * n);
    std::fill_n(images, n, Vec3{});
    for (std::size_t i = 0; i < n; ++i)
      std::copy_n(found.data() + i * spacedim, spacedim, images[i].begin());
  };
}

template <int spacedim>
SurfaceFunction<spacedim> to_surface_function(const py::object &data) {
  if (py::isinstance<py::str>(data))
    return data.cast<std::string>();
  if (py::isinstance<py::float_>(data))
    return data.cast<double>();
  if (py::isinstance<py::array>(data))
    return to_vector(data.cast<Array>());
  const auto batch = [function = share(data)](const ClosestPoint *at, const std::size_t n,
                                              double *values) {
    const py::gil_scoped_acquire gil;
    const auto point = [&](const std::size_t i) { return at[i].point; };
    const auto normal = [&](const std::size_t i) { return at[i].normal; };
    const py::object found =
        (*function)(to_columns(n, spacedim, point), to_columns(n, spacedim, normal));
    std::copy_n(returned(found, n).data(), n, values);
  };
  return SurfaceFunction<spacedim>(
      std::make_shared<const internal::NodeFunction>(spacedim, batch, false));
}

template <int dim>
std::shared_ptr<const dealii::Function<dim>> to_incident(const py::function &potential,
                                                         const py::function &gradient) {
  return std::make_shared<CallbackPotential<dim>>(potential, gradient);
}

template SurfaceFunction<2> to_surface_function(const py::object &);
template SurfaceFunction<3> to_surface_function(const py::object &);
template std::shared_ptr<const dealii::Function<2>> to_incident(const py::function &,
                                                                const py::function &);
template std::shared_ptr<const dealii::Function<3>> to_incident(const py::function &,
                                                                const py::function &);

} // namespace ibim::python
