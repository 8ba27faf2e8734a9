#pragma once

#include "potentials/boundary_sums.h"

namespace ibim::internal {

/// A given potential, to which that of a dielectric's induced charge is added.
struct Incident {
  /// Sets the values at `points`, and the gradients if there is room for them.
  using Field = std::function<void(const std::vector<Vec3> &points, PointPotentials &potentials)>;

  /// A potential of `strength` / r, or -`strength` log(r) in 2D.
  struct Pole {
    Vec3 position;
    double strength;
  };

  /// NaN at a pole.
  PointPotentials operator()(const std::vector<Vec3> &points, bool with_gradients) const;

  /// @throws InvalidInput if they are not finite.
  Traces traces(const Boundary &boundary) const;

  unsigned int dim;
  Field field = {}; ///< May be empty.
  /// If given: whether the field shows a singularity or a Laplacian in a box.
  std::function<bool(const Box &)> may_have_sources = {};
  std::vector<Pole> poles = {};
};

/// @throws InvalidInput if the formula cannot be read.
Incident formula_incident(unsigned int dim, const std::string &formula);

/// @throws InvalidInput if the field's gradient on the boundary is not that of its values.
void require_true_gradient(const Incident::Field &field, const Boundary &boundary);

} // namespace ibim::internal
