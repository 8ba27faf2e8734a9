#pragma once

#include "laplace/outcome.h"

namespace ibim::internal {

/// A connected region inside a shape.
struct Conductor {
  unsigned int region;
  Vec3 centroid{};
  double measure = 0;
  double volume = 0;
  double size = 0;
};

/// What stands behind a Capacitance: the solutions with one body at 1 and the others at 0.
struct Conductors {
  /// @param coarser If given, solutions on another rule, from which to start.
  Conductors(Solver &solver, Options given, const Conductors *coarser = nullptr);

  double largest_entry() const;
  /// Of all bodies joined.
  double total() const;

  std::vector<Conductor> bodies;
  std::vector<std::shared_ptr<const Solution>> solutions;
  /// By solution, then by body. Its two halves come from different solves, and are not averaged.
  std::vector<std::vector<double>> charges;
  std::vector<Vec3> dipole_moments; ///< By solution, about the middle of its body.
  /// For each body the one of the coarser rule, if it has one. Specks come and go.
  std::vector<std::optional<std::size_t>> matches;
  Options options;
  Report report;
};

std::shared_ptr<const Conductors> conductors_to_tolerance(const std::shared_ptr<const Shape> &shape,
                                                          const Options &options,
                                                          const Communicator &comm);

/// On the solver's rule, with no estimate.
std::shared_ptr<const Conductors> conductors_once(Solver &solver, const Options &options);

} // namespace ibim::internal
