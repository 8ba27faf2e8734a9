#pragma once

namespace ibim::internal {

/// How a kernel's singularity is smoothed away: over a width delta, and to order 2m + 1 in that.
struct Regularization {
  static constexpr unsigned int max_terms = 10;

  /// No correction is needed beyond this many deltas from the boundary, at any accuracy.
  static constexpr double largest_lambda = 8;

  /// The distance beyond which the regularised kernel and the true one agree to `accuracy`.
  double range(double accuracy) const;

  /// The distance beyond which a near correction is below `accuracy`.
  double reach(double accuracy) const;

  /// The wave number beyond which a term of this degree in the transform is below `level`.
  double bandwidth(unsigned int degree, double level) const;

  double delta;
  unsigned int n_terms; ///< m

  /// gamma: the kernel leaves out this times delta times the mollifier, for a diagonal to carry.
  double diagonal = 0;
};

} // namespace ibim::internal
