#include "python/handles.h"

namespace ibim::python {
namespace {

void translate(const std::exception_ptr &thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InvalidInput &error) {
    PyErr_SetObject(PyExc_ValueError, to_text(error.what()).ptr());
  } catch (const ResourceLimit &error) {
    PyErr_SetObject(PyExc_MemoryError, to_text(error.what()).ptr());
  } catch (const std::bad_alloc &) {
    PyErr_SetString(PyExc_MemoryError,
                    "The memory ran out. Give max_memory, or ask for a coarser result.");
  }
}

} // namespace

// python/ibim/_core.pyi lists what this holds. The package around it checks the arguments.
PYBIND11_MODULE(_core, module) {
  module.attr("version") = IBIM_VERSION;
  // NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is pybind11's.
  py::register_local_exception_translator([](std::exception_ptr thrown) { translate(thrown); });
  py::class_<Settings>(module, "Settings")
      .def(py::init<double, std::optional<std::size_t>, std::optional<unsigned int>,
                    std::optional<MPI_Fint>, const std::optional<py::function> &>());
  bind_geometry(module);
  bind_quadrature(module);
  bind_laplace(module);
}

} // namespace ibim::python
