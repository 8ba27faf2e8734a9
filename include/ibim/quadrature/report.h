#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace ibim {

/// What every result says of its own accuracy, of the shape and of the final grid.
struct Report {
  /// In the terms of the tolerance. There is none if the caller gave the quadrature.
  std::optional<double> error_estimate;

  /// Whether there is an estimate and it is within the tolerance. If the estimate is beyond it,
  /// the result is the best that could be had, and `warnings` has the reason.
  bool within_tolerance = false;

  double measure = 0;            ///< The length or the area.
  std::optional<double> volume;  ///< The enclosed area or volume; none if the shape is open.
  unsigned int n_components = 0; ///< The connected pieces of the curve or the surface.

  std::size_t n_nodes = 0; ///< Of all levels of local refinement, on all ranks.

  double spacing = 0;            ///< The finest, of any component or level.
  unsigned int n_iterations = 0; ///< Of the linear solver, if there is one.

  std::vector<std::string> warnings; ///< Whole sentences.

  /// False if the linear solver stopped short of the tolerance, on a given quadrature too.
  bool converged = true;
};

} // namespace ibim
