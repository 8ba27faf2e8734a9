#pragma once

#include <ibim/base/options.h>
#include <ibim/geometry/surface_function.h>

#include "geometry/function/function_shapes.h"
#include "python/arrays.h"

#include <deal.II/base/function.h>

// Calls from Python into the library, and back. No thread holds the GIL while it is in the library,
// so none that waits for the library's locks or threads can block a callback.

namespace ibim::python {

/// Runs work without the GIL, on a number of threads. A signal's handler may stop it.
class Workers {
public:
  /// @param n_threads By default, all that deal.II allows.
  explicit Workers(const std::optional<unsigned int> n_threads = {}) : n_threads(n_threads) {}

  template <typename Work>
  auto run(const Work &work) const {
    if constexpr (std::is_void_v<decltype(work())>) {
      execute(work);
    } else {
      std::optional<decltype(work())> result;
      execute([&] { result.emplace(work()); });
      return std::move(result).value();
    }
  }

private:
  void execute(const std::function<void()> &work) const;

  std::optional<unsigned int> n_threads;
};

/// A Python object that any thread may copy and drop. Using it needs the GIL.
using SharedObject = std::shared_ptr<const py::object>;
SharedObject share(py::object object);

/// What the keywords of a computation come to.
struct Settings {
  /// @param communicator Its handle for Fortran.
  Settings(double tolerance, std::optional<std::size_t> max_memory,
           std::optional<unsigned int> n_threads, std::optional<MPI_Fint> communicator,
           const std::optional<py::function> &progress);

  Options options;
  Workers workers;
};

// The functions below are given an array with a row for each point, and return an array. The
// package has checked its shape. The columns of the points are contiguous, which NumPy is quickest
// on.

internal::BatchFunction to_batch_function(unsigned int spacedim, const py::function &function);
internal::BatchMap to_batch_map(unsigned int spacedim, const py::function &map);

/// From a number, a formula, values at the nodes, or a function of the points and their normals.
template <int spacedim>
SurfaceFunction<spacedim> to_surface_function(const py::object &data);

template <int dim>
std::shared_ptr<const dealii::Function<dim>> to_incident(const py::function &potential,
                                                         const py::function &gradient);

} // namespace ibim::python
