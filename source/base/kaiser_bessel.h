#pragma once

#include <cstddef>
#include <vector>

namespace ibim::internal {

/**
 * The Kaiser-Bessel window on [-1, 1], lowered to vanish at its ends and scaled to unit mass:
 * (I0(beta sqrt(1 - t^2)) - 1) / (2 sinh(beta) / beta - 2). Beyond the frequency `beta` its Fourier
 * transform is about exp(-beta), close to the least that a window of this width can have.
 */
class KaiserBessel {
public:
  explicit KaiserBessel(double beta);

  /// Replaces each of `n` values of t by the window's value there.
  void evaluate(double *t, std::size_t n) const;

  double value(double t) const;

  /// The derivative, for |t| < 1.
  double derivative(double t) const;

  /// The integral of the window times cos(k t), for |k| < beta.
  double transform(double k) const;

  /// The integral of the window over the unit disc, as a function of the radius.
  double planar_mass() const;

private:
  double beta;
  double mass;
  std::vector<double> series; ///< In powers of 1 - t^2. All terms are positive.
};

} // namespace ibim::internal
