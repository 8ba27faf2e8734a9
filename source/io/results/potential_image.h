#pragma once

#include <ibim/laplace/laplace_solution.h>

#include "base/vec3.h"

namespace ibim::internal {

/// A solution from corner to corner of a box, at nearly equal steps along each axis. The samples
/// are on the first rank, with x running fastest.
struct PotentialImage {
  /// @param n_samples Along the longest side.
  template <int dim>
  PotentialImage(const LaplaceSolution<dim> &solution, const dealii::BoundingBox<dim> &box,
                 unsigned int n_samples, Wanted wanted);

  std::size_t n_points() const { return size[0] * size[1] * size[2]; }

  Vec3 origin;
  Vec3 steps{{1, 1, 1}};
  std::array<std::size_t, 3> size{};
  std::vector<double> values;
  std::vector<double> gradients; ///< Three numbers each, if they are wanted.

private:
  void lay_out(unsigned int dim, const Box &box, unsigned int n_samples);
  Vec3 point(std::size_t number) const;
};

} // namespace ibim::internal
