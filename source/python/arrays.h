#pragma once

// Python's headers must come first.
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <ibim/base/exceptions.h>
#include <ibim/potentials/point_values.h>
#include <ibim/quadrature/report.h>

#include "base/text.h"

#include <deal.II/base/point.h>
#include <deal.II/lac/vector.h>

// Between NumPy's arrays and the library's types. All of these need the GIL.

namespace ibim::python {

namespace py = pybind11;

/// An argument of another type or order is copied into one of these.
using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;

template <typename Numbers>
Array to_array(const Numbers &numbers) {
  Array array(static_cast<py::ssize_t>(numbers.size()));
  std::copy(numbers.begin(), numbers.end(), array.mutable_data());
  return array;
}

/// An array with the first `n_columns` entries of `row(i)` in each row.
template <typename Row>
Array to_rows(const std::size_t n_rows, const unsigned int n_columns, const Row &row) {
  Array array({n_rows, std::size_t{n_columns}});
  double *next = array.mutable_data();
  for (std::size_t i = 0; i < n_rows; ++i) {
    const auto entries = row(i);
    for (unsigned int k = 0; k < n_columns; ++k)
      *next++ = entries[k];
  }
  return array;
}

inline Wanted to_wanted(const bool with_gradients) {
  return with_gradients ? Wanted::values_and_gradients : Wanted::values;
}

/// The values and the gradients.
template <int dim>
py::tuple to_arrays(const PointValues<dim> &found) {
  const auto gradient = [&](const std::size_t i) { return found.gradients[i]; };
  return py::make_tuple(to_array(found.values), to_rows(found.gradients.size(), dim, gradient));
}

template <int dim>
std::vector<dealii::Point<dim>> to_points(const Array &array) {
  if (array.ndim() != 2 || array.shape(1) != dim)
    throw InvalidInput(
        internal::concat("The shape is ", dim, "D. Give points as rows of ", dim, " coordinates."));
  std::vector<dealii::Point<dim>> points(array.shape(0));
  for (std::size_t i = 0; i < points.size(); ++i)
    std::copy_n(array.data() + i * dim, dim, &points[i][0]);
  return points;
}

inline dealii::Vector<double> to_vector(const Array &array) {
  dealii::Vector<double> vector(array.data(), array.data() + array.size());
  return vector;
}

/// The library quotes files, which may hold any bytes.
inline py::str to_text(const std::string &text) {
  return py::bytes(text).attr("decode")("utf-8", "replace");
}

/// With the keys of the command's JSON.
inline py::dict to_dict(const Report &report) {
  using namespace py::literals;
  py::list warnings;
  for (const std::string &warning : report.warnings)
    warnings.append(to_text(warning));
  return py::dict(
      "error_estimate"_a = report.error_estimate, "within_tolerance"_a = report.within_tolerance,
      "converged"_a = report.converged, "measure"_a = report.measure, "volume"_a = report.volume,
      "components"_a = report.n_components, "nodes"_a = report.n_nodes,
      "spacing"_a = report.spacing, "iterations"_a = report.n_iterations, "warnings"_a = warnings);
}

} // namespace ibim::python
