#pragma once

#include "potentials/boundary_sums.h"

namespace ibim::internal {

/// A given potential, to which that of the layers is added.
struct Incident {
  /// Sets the values at `points`, and the gradients if there is room for them.
  using Field = std::function<void(const std::vector<Vec3> &points, PointPotentials &potentials)>;

  /// Its potential is `strength` times the kernel times the full angle: `strength` / r for
  /// Laplace's in 3D.
  struct Pole {
    Vec3 position;
    double strength;
  };

  /// Adds NaN at a pole.
  void add(const std::vector<Vec3> &points, PointPotentials &potentials) const;

  /// @throws InvalidInput, as the next two do, if they are not finite.
  Traces traces(const Boundary &boundary) const;
  Traces field_traces(const Boundary &boundary) const;
  void add_pole_traces(const Boundary &boundary, Traces &traces) const;

  /// @throws InvalidInput if a pole is on the boundary.
  std::vector<Side> sides_of_poles(const Boundary &boundary) const;

  /// @throws InvalidInput if the field is a caller's, and its gradient on the boundary is not that
  /// of its values.
  void require_true_gradient(const Boundary &boundary) const;

  KernelPointer kernel;
  Field field = {}; ///< May be empty.
  bool is_callers_field = false;
  /// If given: whether the field shows a singularity in a box, or does not solve the kernel's
  /// equation there.
  std::function<bool(const Box &)> may_have_sources = {};
  std::vector<Pole> poles = {};
  double accuracy = epsilon; ///< Of the sum over the poles, if they are many.

private:
  void add_poles(const std::vector<Vec3> &points, PointPotentials &potentials) const;
};

/// @throws InvalidInput if the formula cannot be read.
Incident formula_incident(const KernelPointer &kernel, const std::string &formula);

} // namespace ibim::internal
