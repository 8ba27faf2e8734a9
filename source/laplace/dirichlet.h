#pragma once

#include <ibim/laplace/side.h>

#include "geometry/foot_function.h"
#include "potentials/off_surface.h"

namespace ibim::internal {

/// The largest magnitude, or NaN if any value is.
double max_norm(const std::vector<double> &values);

/**
 * The solution of a Dirichlet problem on one rule, as u = D mu -+ S (eta mu), with the upper sign
 * inside. The single layer removes the null space that D alone has in cavities and outside; eta is
 * one over the body's size, so that the unit of length does not matter. In 2D the single layer's
 * density has its mean removed, and outside that mean is the constant at infinity.
 */
class DirichletSolution {
public:
  /**
   * Solves to a residual of `accuracy` times the largest boundary value.
   * @param coarser If given, a solution on another rule, from which to start.
   */
  DirichletSolution(std::shared_ptr<const Rule> rule, Side side, FootFunction data, double accuracy,
                    double max_bytes, const DirichletSolution *coarser = nullptr);

  /// NaN at a point that is more than `slack` on the wrong side.
  std::vector<double> values(const std::vector<Vec3> &points, double slack) const;

  /// The total charge, in units in which the unit sphere at unit potential has 4 pi, and its
  /// first moments about `center`. Only for a solution outside, in 3D.
  std::pair<double, Vec3> charge(const Vec3 &center) const;

  const std::shared_ptr<const Rule> rule;
  const Side side;
  std::vector<double> boundary_values;
  double largest_value = 0;

  /// What the start missed the boundary values by, at each node. By the maximum principle, the
  /// largest of these bounds the coarser solution's error everywhere.
  std::vector<double> initial_residual;
  double final_residual = 0; ///< The largest.
  unsigned int n_iterations = 0;

private:
  /// The sources of a potential.
  struct Layers {
    Densities densities;
    double constant = 0;
  };

  Layers layers_of(std::vector<double> density) const;

  /// The density at other points of the shape, from the equation itself (Nystrom's interpolation).
  std::vector<double> density_at(const std::vector<Foot> &feet,
                                 const std::vector<double> &data_there, double max_bytes) const;

  FootFunction data;
  Layers layers;
};

} // namespace ibim::internal
