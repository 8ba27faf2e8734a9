#pragma once

#include "base/vec3.h"

#include <functional>
#include <memory>
#include <vector>

namespace ibim::internal {

/// A kernel G at one distance r.
struct Radial {
  double value; ///< G(r)
  double slope; ///< -G'(r) / r
};

/// The fundamental solution: 1 / (4 pi r), or -log(r) / (2 pi).
inline Radial laplace_kernel(const unsigned int dim, const double r_square) {
  if (dim == 2)
    return {std::log(r_square) * (-0.25 / M_PI), (0.5 / M_PI) / r_square};
  const double inverse = 1 / std::sqrt(r_square);
  return {inverse * (0.25 / M_PI), inverse * inverse * inverse * (0.25 / M_PI)};
}

/// The fundamental solution with its singularity smoothed away.
struct SmoothKernel {
  unsigned int dim;
  double bandwidth; ///< Beyond this wave number its Fourier transform does not matter.
  double range;     ///< Beyond this distance it is laplace_kernel(), to the accuracy wanted.
  std::function<Radial(double r_square)> at;
};

/// What to sum, over which points, and how well.
struct SumProblem {
  SmoothKernel kernel;
  std::vector<Vec3> sources;
  std::vector<Vec3> directions; ///< Of the sources' dipoles.
  std::vector<Vec3> targets;
  double accuracy; ///< Relative to the largest potential.
};

/**
 * The potentials at fixed targets x_i of charges q_j and dipoles m_j at fixed sources y_j:
 *
 *     u_i = sum_j G(x_i - y_j) q_j + n_j . grad_y G(x_i - y_j) m_j.
 *
 * A Sum is set up once and applied many times, by one thread at a time.
 */
class Sum {
public:
  Sum() = default;
  Sum(const Sum &) = delete;
  Sum &operator=(const Sum &) = delete;
  virtual ~Sum() = default;

  virtual void add_potentials(const double *charges, const double *dipoles, double *potentials) = 0;
};

/// The sum that is expected to be fastest for so many applications, and takes at most `max_bytes`.
std::unique_ptr<Sum> make_sum(const SumProblem &problem, unsigned int n_applications,
                              double max_bytes);

} // namespace ibim::internal
