#pragma once

#include "base/machine.h"
#include "base/span.h"
#include "base/vec3.h"
#include "kernels/smooth_kernel.h"
#include "parallel/partition.h"

#include <functional>
#include <memory>

namespace ibim::internal {

/// Some of a sum's sources, whose kernel is that of the sum but 2^octave times as wide.
struct SourceRange {
  std::size_t begin;
  std::size_t end;
  unsigned int octave;
  SmoothKernel kernel;
};

/// What to sum, over which points, and how well. The points are this rank's, in or near its box of
/// the partition. They must outlive the Sum.
struct SumProblem {
  SmoothKernel kernel;
  Span<Vec3> sources;
  Span<Vec3> directions; ///< Of the sources' dipoles.
  Span<Vec3> targets;
  double accuracy; ///< Relative to the largest potential.
  Partition partition = {};
  /// Empty if all sources have `kernel` itself. Else that must have a far field.
  std::vector<SourceRange> ranges = {};
};

/// A SumProblem as far as its cost goes.
struct SumSize {
  explicit SumSize(const SumProblem &problem);

  bool is_3d;
  double digits;
  double kernel_cost; ///< As Kernel::relative_cost.

  /// On all ranks.
  double n_sources;
  double n_targets;
  double n_octaves; ///< Of the kernels' widths.
};

/// One number for each source. Without `dipoles` there are none.
struct Strengths {
  const double *charges;
  const double *dipoles = nullptr;

  Strengths from(const std::size_t first) const {
    return {charges + first, dipoles != nullptr ? dipoles + first : nullptr};
  }
};

/// One entry for each target. Without `gradients` none are computed.
struct Potentials {
  double *values;
  Vec3 *gradients = nullptr;
};

/**
 * The potentials at fixed targets x_i of charges q_j and dipoles m_j at fixed sources y_j:
 *
 *     u_i = sum_j G(x_i - y_j) q_j + n_j . grad_y G(x_i - y_j) m_j.
 *
 * A Sum is set up once and applied many times, by one thread at a time on each rank.
 */
class Sum {
public:
  Sum() = default;
  Sum(const Sum &) = delete;
  Sum &operator=(const Sum &) = delete;
  virtual ~Sum() = default;

  virtual void add(const Strengths &strengths, const Potentials &potentials) = 0;
};

/// The sum that is expected to be fastest for so many applications.
/// @throws ResourceLimit if no sum that ends in some seconds fits in `memory`, from which it takes
/// its own.
std::unique_ptr<Sum> make_sum(const SumProblem &problem, unsigned int n_applications,
                              MemoryBudget &memory);

} // namespace ibim::internal
