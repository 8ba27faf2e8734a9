#pragma once

#include <ibim/quadrature/resolution.h>

#include "base/kaiser_bessel.h"
#include "quadrature/tube.h"

namespace ibim::internal {

/// How the nodes of one grid are weighed: a Resolution with nothing left open.
/// (doc/method.md, eqs. 1 to 3)
class Weighting {
public:
  /// @throws InvalidInput if the resolution's Jacobian cannot be had for this shape.
  Weighting(const Shape &shape, const Resolution &resolution, double spacing, double offset);

  /// Whether the Jacobian comes from differences, for which the nodes' positions are needed.
  bool is_differenced() const { return jacobian != Jacobian::exact && jacobian != Jacobian::none; }

  /// Replaces each node's distance by its weight.
  /// @returns a place where a Jacobian could not be had.
  std::optional<Vec3> weigh(TubeNodes &nodes) const;

  /// Adds the nodes that correct for end caps, if the scheme has any.
  void add_end_caps(TubeNodes &nodes) const;

  const double half_width;
  /// Of the Kaiser-Bessel window. Other smoothing aims at the same accuracy, exp(-beta).
  const double beta;

private:
  /// Replaces `n` distances by the kernel, of unit mass on the normal line or plane.
  void evaluate_kernel(double *distances, std::size_t n) const;

  const Shape &shape;
  double spacing;
  double offset; ///< The distance on which the kernel is centred.
  AveragingKernel kernel;
  Jacobian jacobian;
  KaiserBessel window;
};

} // namespace ibim::internal
